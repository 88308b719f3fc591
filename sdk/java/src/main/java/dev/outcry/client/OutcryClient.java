package dev.outcry.client;

import dev.outcry.v1.AccessServiceGrpc;
import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.Asset;
import dev.outcry.v1.GetCallerRequest;
import dev.outcry.v1.GetCallerResponse;
import dev.outcry.v1.GetClusterStatusRequest;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.ListAssetsRequest;
import dev.outcry.v1.ListInstrumentsRequest;
import dev.outcry.v1.ListRestingOrdersRequest;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.Order;
import dev.outcry.v1.PutAssetRequest;
import dev.outcry.v1.PutInstrumentRequest;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitResponse;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptor;
import io.grpc.InsecureChannelCredentials;
import io.grpc.TlsChannelCredentials;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A connection to an exchange, through one or more gateways. Thread-safe: share one.
 *
 * <pre>{@code
 * try (OutcryClient client = OutcryClient.connect("127.0.0.1:7700")) {
 *   Market acme = client.market("ACME");
 *   SubmitResponse result = client.account("alice").submit(acme.buy("10").limit("101.00"));
 * }
 * }</pre>
 *
 * <p>A call tries one gateway after another until the timeout, and fails with an {@link
 * OutcryException}.
 */
public final class OutcryClient implements AutoCloseable {
  final UnaryCalls calls;
  final InstrumentCache instrumentCache;
  final EventThread feedThread = new EventThread("outcry-subscriptions");
  private final IdempotentSubmitter submitter;
  private final Set<OrderStream> streams = ConcurrentHashMap.newKeySet();
  private final Set<FeedSubscription<?, ?>> feeds = ConcurrentHashMap.newKeySet();

  private OutcryClient(GatewayChannels gateways, Duration timeout) {
    calls = new UnaryCalls(gateways, timeout);
    instrumentCache = new InstrumentCache(calls);
    submitter = new IdempotentSubmitter(calls);
  }

  /** Connects to the gateways, each given as {@code HOST:PORT}, with the default settings. */
  public static OutcryClient connect(String... gateways) {
    return builder().gateways(List.of(gateways)).connect();
  }

  /** Starts a client with other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns a client that calls with another API key, over this one's connections. It costs no
   * network call or thread until it is used. Closing it ends only its own streams. Closing this
   * client disconnects both.
   */
  public OutcryClient withApiKey(String apiKey) {
    return withKey(Credentials.bearer(apiKey));
  }

  /** As {@link #withApiKey}, for a client that calls with no key. */
  public OutcryClient withoutApiKey() {
    return withKey(Credentials.NO_KEY);
  }

  private OutcryClient withKey(ClientInterceptor key) {
    return new OutcryClient(new GatewayChannels(calls.gateways(), key), calls.timeout());
  }

  /** Returns the role and accounts of this client's key. A bad key is {@code UNAUTHENTICATED}. */
  public GetCallerResponse caller() {
    return calls.call(
        AccessServiceGrpc.getGetCallerMethod(), GetCallerRequest.getDefaultInstance());
  }

  /** Returns one instrument's orders, queries and feeds. An unknown symbol is {@code NOT_FOUND}. */
  public Market market(String symbol) {
    return new Market(this, symbol);
  }

  /** Returns an account's orders, money and limits. Accounts need not be created first. */
  public Account account(String name) {
    return new Account(this, name);
  }

  /** Returns the calls that move money and check it. */
  public Treasury treasury() {
    return new Treasury(calls);
  }

  /** Returns the calls that read past orders, fills, ledger entries, trades and candles. */
  public History history() {
    return new History(calls);
  }

  /** Returns the listed assets, by code. */
  public List<Asset> assets() {
    return calls
        .call(MarketDataServiceGrpc.getListAssetsMethod(), ListAssetsRequest.getDefaultInstance())
        .getAssetsList();
  }

  /** Lists an asset. Listing it again is harmless, but its scale cannot change. For operators. */
  public void putAsset(Asset asset) {
    calls.call(
        AdminServiceGrpc.getPutAssetMethod(), PutAssetRequest.newBuilder().setAsset(asset).build());
  }

  /** Returns the instruments that are listed now, by symbol. */
  public List<InstrumentStatus> instruments() {
    return instruments(false);
  }

  /** Returns the instruments by symbol, with or without the delisted ones. */
  public List<InstrumentStatus> instruments(boolean includeDelisted) {
    List<InstrumentStatus> all = new ArrayList<>();
    calls.forEachPage(
        MarketDataServiceGrpc.getListInstrumentsMethod(),
        ListInstrumentsRequest.newBuilder().setIncludeDelisted(includeDelisted).build(),
        page ->
            page.getInstrumentsList().forEach(status -> all.add(instrumentCache.remember(status))));
    return all;
  }

  /** Returns an instrument's terms and phase. An unknown symbol fails with {@code NOT_FOUND}. */
  public InstrumentStatus instrument(String symbol) {
    return instrumentCache.get(symbol).getStatus();
  }

  /** Lists an instrument, or replaces the terms of a listed one. For operators. */
  public InstrumentStatus putInstrument(Instrument instrument) {
    return put(instrument, false);
  }

  /** Lists an instrument unless its symbol has ever been listed. Returns the terms in force. */
  public InstrumentStatus putInstrumentIfNew(Instrument instrument) {
    return put(instrument, true);
  }

  private InstrumentStatus put(Instrument instrument, boolean onlyIfNew) {
    PutInstrumentRequest request =
        PutInstrumentRequest.newBuilder()
            .setInstrument(instrument)
            .setOnlyIfNew(onlyIfNew)
            .setIdempotencyKey(onlyIfNew ? "" : UnaryCalls.newKey())
            .build();
    return instrumentCache.remember(
        calls.call(AdminServiceGrpc.getPutInstrumentMethod(), request).getStatus());
  }

  /**
   * Visits the resting orders of every account: bids best first, then asks, in queue order. They
   * are fetched a thousand at a time, and the book may change between those pages. For operators.
   */
  public void forEachRestingOrder(String symbol, Consumer<Order> action) {
    calls.forEachPage(
        AdminServiceGrpc.getListRestingOrdersMethod(),
        ListRestingOrdersRequest.newBuilder().setSymbol(symbol).build(),
        page -> page.getOrdersList().forEach(action));
  }

  /** Returns the nodes, the partitions that each holds, and how far behind it is. */
  public GetClusterStatusResponse clusterStatus() {
    return calls.call(
        AdminServiceGrpc.getGetClusterStatusMethod(), GetClusterStatusRequest.getDefaultInstance());
  }

  /**
   * Has a node give its work to the others, and waits until it is safe to stop. The drain lasts
   * until {@link #undoDrain} or a restart of the node. It needs an operator's key.
   *
   * @param name the node's name in {@link #clusterStatus}
   * @param patience how long to wait, after which this throws and the node goes on draining
   * @throws OutcryException if the node is unknown or cannot drain, or no other could take its work
   */
  public void drain(String name, Duration patience) {
    NodeDrain drain = new NodeDrain(this, name);
    drain.request(/* undo= */ false);
    drain.awaitIdle(patience);
  }

  /** Puts a drained node back to work. It needs an operator's key. */
  public void undoDrain(String name) {
    new NodeDrain(this, name).request(/* undo= */ true);
  }

  /**
   * Runs one request exactly once, and waits for its result. A rejection is returned, not thrown.
   *
   * @throws OutcomeUnknownException if no answer came in time
   */
  public SubmitResponse submit(Request request) {
    return UnaryCalls.await(submitAsync(request));
  }

  /**
   * As {@link #submit(Request)}, with your own idempotency key of 1 to 64 bytes. For an hour,
   * repeating the request with that key returns the first result, even from another process.
   */
  public SubmitResponse submit(Request request, String idempotencyKey) {
    return UnaryCalls.await(submitter.submit(request, idempotencyKey));
  }

  /** As {@link #submit(Request)}, without waiting. Calls that overlap run in any order. */
  public CompletableFuture<SubmitResponse> submitAsync(Request request) {
    return submitter.submit(request);
  }

  /** Opens an order stream, which reports everything that happens after this call returns. */
  public OrderStream openStream(StreamSettings settings, OrderListener listener) {
    streams.removeIf(OrderStream::isFinished);
    OrderStream stream = new OrderStream(this, settings, listener);
    stream.start();
    streams.add(stream);
    return stream;
  }

  /** Starts a feed and waits for it, unless the caller is a listener and would wait on itself. */
  <F extends FeedSubscription<?, ?>> F subscribe(F feed) {
    if (feedThread.isShutdown()) {
      throw OutcryException.clientClosed();
    }
    feed.stream.start();
    feeds.removeIf(FeedSubscription::isEnded);
    feeds.add(feed);
    if (!feedThread.isCurrent()) {
      calls.awaitStart(feed.started, calls::noAnswer, feed::close);
    }
    return feed;
  }

  /** Closes the order streams, ends the subscriptions and drops the connections. */
  @Override
  public void close() {
    streams.forEach(OrderStream::close);
    feeds.forEach(FeedSubscription::close);
    feedThread.shutdown();
    calls.gateways().close();
  }

  /** The settings of a client. */
  public static final class Builder {
    private List<String> gateways = List.of("127.0.0.1:7700");
    private Duration timeout = Duration.ofSeconds(30);
    private Duration connectTimeout = Duration.ofSeconds(2);
    private ChannelCredentials transport = InsecureChannelCredentials.create();
    private ClientInterceptor key = Credentials.NO_KEY;

    private Builder() {}

    /** Sends this API key with every call. Beyond loopback, use TLS with it. */
    public Builder apiKey(String apiKey) {
      key = Credentials.bearer(apiKey);
      return this;
    }

    /** Connects over TLS, trusting the JVM's certificate authorities. */
    public Builder tls() {
      transport = TlsChannelCredentials.create();
      return this;
    }

    /** Connects over TLS, trusting only the certificates in this PEM file. */
    public Builder tls(Path trusted) {
      transport = Credentials.trusting(trusted);
      return this;
    }

    /** Sets the gateways, each as {@code HOST:PORT}. The default is 127.0.0.1:7700. */
    public Builder gateways(List<String> hostPorts) {
      gateways = List.copyOf(hostPorts);
      return this;
    }

    /** Sets how long a call or a request may take, retries included. The default is 30 s. */
    public Builder timeout(Duration timeout) {
      if (timeout.isNegative() || timeout.isZero() || timeout.toDays() > 365) {
        throw new IllegalArgumentException("the timeout must be positive, and at most a year");
      }
      this.timeout = timeout;
      return this;
    }

    /** Sets how long {@link #connect} keeps trying gateways that refuse. The default is 2 s. */
    public Builder connectTimeout(Duration connectTimeout) {
      this.connectTimeout = connectTimeout;
      return this;
    }

    /**
     * Connects to whichever gateway answers first.
     *
     * @throws OutcryException if an address is malformed, or no gateway can be reached
     */
    public OutcryClient connect() {
      GatewayChannels channels = new GatewayChannels(gateways, transport, key);
      try {
        channels.awaitAny(connectTimeout);
      } catch (OutcryException e) {
        channels.close();
        throw e;
      }
      return new OutcryClient(channels, timeout);
    }
  }
}
