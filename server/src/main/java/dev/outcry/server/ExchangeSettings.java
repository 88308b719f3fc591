package dev.outcry.server;

import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.log.ListingCommands;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.sequencer.SequencerSettings;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.StandaloneExchange;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to run an {@link Exchange}. Immutable: each {@code with} method returns a changed copy. */
public final class ExchangeSettings {
  private static final String SOURCE = "the exchange's settings";

  private final @Nullable Path data;
  private final JournalSettings journal;
  private final int port;
  private final InstrumentListing listing;
  private final @Nullable DatabaseSettings history;

  private ExchangeSettings(
      @Nullable Path data,
      JournalSettings journal,
      int port,
      InstrumentListing listing,
      @Nullable DatabaseSettings history) {
    this.data = data;
    this.journal = journal;
    this.port = port;
    this.listing = listing;
    this.history = history;
  }

  /**
   * Runs an embedded Kafka broker on this folder, which is created if it is missing. An exchange
   * that the folder already holds carries on from where it stopped. The history is kept there too,
   * in SQLite.
   */
  public static ExchangeSettings of(Path dataFolder) {
    Objects.requireNonNull(dataFolder, "dataFolder");
    return new ExchangeSettings(
        dataFolder,
        StandaloneExchange.EMBEDDED_JOURNAL,
        0,
        InstrumentListing.NONE,
        StandaloneExchange.historyIn(dataFolder));
  }

  /** Uses a running Kafka cluster, given as one or more HOST:PORT with commas between. */
  public static ExchangeSettings onKafka(String brokers) {
    Objects.requireNonNull(brokers, "brokers");
    return new ExchangeSettings(null, JournalSettings.of(brokers), 0, InstrumentListing.NONE, null);
  }

  /** Gives every Kafka client these properties, such as SASL and TLS settings. */
  public ExchangeSettings withKafkaProperties(Map<String, String> properties) {
    return new ExchangeSettings(data, journal.withClients(properties), port, listing, history);
  }

  /**
   * Sets how many partitions a new exchange gets. An existing exchange keeps its own. The default
   * is 1 with the embedded broker, and otherwise 8.
   *
   * @throws IllegalArgumentException unless it is from 1 to 1024
   */
  public ExchangeSettings withPartitions(int partitions) {
    return new ExchangeSettings(data, journal.withPartitions(partitions), port, listing, history);
  }

  /**
   * Sets the port of the gRPC API. The default is 0, which picks a free one.
   *
   * @throws IllegalArgumentException unless it is from 0 to 65535
   */
  public ExchangeSettings withPort(int port) {
    if (port < 0 || port > Ports.MAX) {
      throw new IllegalArgumentException("the port must be from 0 to 65535, not " + port);
    }
    return new ExchangeSettings(data, journal, port, listing, history);
  }

  /** Lists these assets at start, before the instruments. A listed asset's scale cannot change. */
  public ExchangeSettings withAssets(List<Asset> assets) {
    var changed = new InstrumentListing(SOURCE, List.copyOf(assets), listing.instruments());
    return new ExchangeSettings(data, journal, port, changed, history);
  }

  /**
   * Lists these instruments at start, or brings their terms up to date. An instrument that has been
   * delisted stays delisted.
   *
   * @throws IllegalArgumentException naming a term that is not valid
   */
  public ExchangeSettings withInstruments(List<Instrument> instruments) {
    List<Instrument> completed =
        instruments.stream().map(each -> ListingCommands.of(each, false).getInstrument()).toList();
    return new ExchangeSettings(
        data, journal, port, new InstrumentListing(SOURCE, listing.assets(), completed), history);
  }

  /**
   * Records the history in this PostgreSQL or SQLite database, and answers history calls from it.
   *
   * @throws IllegalArgumentException unless it is the JDBC URL of one of those
   */
  public ExchangeSettings withHistory(String jdbcUrl) {
    return withHistory(jdbcUrl, "");
  }

  /** As {@link #withHistory(String)}, with the password of the user that the URL names. */
  public ExchangeSettings withHistory(String jdbcUrl, String password) {
    var database = new DatabaseSettings(jdbcUrl, Objects.requireNonNull(password, "password"));
    return new ExchangeSettings(data, journal, port, listing, database);
  }

  /** Runs no recorder, and refuses history calls. That is the default with {@link #onKafka}. */
  public ExchangeSettings withoutHistory() {
    return new ExchangeSettings(data, journal, port, listing, null);
  }

  StandaloneExchange.Config toConfig() {
    return new StandaloneExchange.Config(
        data,
        journal,
        SequencerSettings.of(Ports.LOOPBACK, 0),
        GatewaySettings.of(Ports.LOOPBACK, port).withHistory(history),
        HistoryRetention.FOR_EVER,
        RetentionPolicy.KEEP_ALL,
        listing,
        /* kafkaPort= */ 0,
        /* httpPort= */ 0,
        /* insecure= */ false);
  }
}
