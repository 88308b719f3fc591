package dev.outcry.gateway.routing;

import dev.outcry.journal.ownership.PeerContact;
import dev.outcry.log.v1.ClaimRequest;
import dev.outcry.log.v1.Fitness;
import dev.outcry.log.v1.LeaderState;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.Ping;
import dev.outcry.runtime.AwakeClock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway's link to one sequencer, and what that sequencer last said on it. */
final class SequencerPeer implements SequencerTransport.Listener {
  /** Hears what happens to the link. */
  interface Observer {
    /** The sequencer says something new, or has stopped saying anything. */
    void changed();

    /** Commands may have been lost. If the link is {@code open}, they can be resent at once. */
    void lost(String address, boolean open);
  }

  private static final Logger LOG = LoggerFactory.getLogger(SequencerPeer.class);

  // Times, in pings.
  private static final int SILENCE = 3;
  private static final int RECONNECT = 4;

  /** A first connection loads classes and may shake hands, so its silence means less. */
  private static final int FIRST_SILENCE = 15;

  /** TCP retries ever more slowly, so a new connection finds the end of a cut sooner. */
  private static final int ABANDON = 30;

  private static final long NOT_WAITING = Long.MAX_VALUE;

  final String address;
  final PeerContact contact;

  private final SequencerTransport transport;
  private final AwakeClock clock;
  private final long pingNs;
  private final Observer observer;
  private SequencerTransport.@Nullable Connection connection;
  private LinkResponse answer = LinkResponse.getDefaultInstance();
  private List<ClaimRequest> requested = List.of();
  private long waitingSinceNs = NOT_WAITING;
  private long reconnectAtNs;
  private long intervalNs;
  private boolean untried = true;
  private boolean ignoresPings;
  private boolean outOfReach;

  SequencerPeer(
      String address,
      SequencerTransport transport,
      AwakeClock clock,
      long pingNs,
      Observer observer) {
    this.address = address;
    this.transport = transport;
    this.clock = clock;
    this.pingNs = pingNs;
    this.observer = observer;
    contact = new PeerContact(clock.nowNs(), pingNs);
  }

  void send(LinkRequest request) {
    if (connection == null) {
      connection = transport.open(address, this);
    }
    connection.send(request);
  }

  /** Notes a status report that the sequencer has just written. */
  void reported(long nowNs) {
    contact.reported(nowNs);
    reconnectAtNs = nowNs;
  }

  /** Sets the claims to ask for in each ping, and returns whether they have changed. */
  boolean request(List<ClaimRequest> claims) {
    boolean changed = !claims.equals(requested);
    requested = claims;
    return changed;
  }

  void ping(Ping ping, long nowNs) {
    intervalNs = ping.getIntervalNs();
    if (!ignoresPings && (connection != null || nowNs >= reconnectAtNs)) {
      waitingSinceNs = Math.min(waitingSinceNs, nowNs);
      Ping.Builder own = ping.toBuilder().addAllClaims(requested).setUnanswered(outOfReach);
      send(LinkRequest.newBuilder().setPing(own).build());
    }
  }

  /** Gives the sequencer up for now if a ping has gone unanswered for too long. */
  void checkSilence(long nowNs) {
    long silence = (nowNs - waitingSinceNs) / pingNs;
    if (silence >= ABANDON) {
      broke("it does not answer");
    } else if (silence >= (untried ? FIRST_SILENCE : SILENCE)) {
      giveUp("it does not answer");
    }
  }

  /** Returns the state in the last answer, which is empty if the sequencer is out of reach. */
  LeaderState state(int partition) {
    return partition < answer.getPartitionsCount()
        ? answer.getPartitions(partition)
        : LeaderState.getDefaultInstance();
  }

  /**
   * Returns how well the sequencer leads an epoch that has its address.
   *
   * @param firstPing the first ping since the gateway learned of the epoch. An answer to an earlier
   *     one may be from before the claim
   */
  Fitness asLeader(int partition, long epoch, long firstPing) {
    if (untried || ignoresPings) {
      return Fitness.FITNESS_FIT;
    }
    if (!outOfReach && answer.getPing() < firstPing) {
      return Fitness.FITNESS_DOUBTFUL;
    }
    LeaderState state = state(partition);
    boolean leads = state.getLeading() && state.getEpoch().getNumber() == epoch;
    return leads ? state.getFitness() : Fitness.FITNESS_UNABLE;
  }

  @Override
  public void answered(LinkResponse next) {
    if (outOfReach) {
      LOG.info("The sequencer at {} answers", address);
    }
    outOfReach = false;
    untried = false;
    waitingSinceNs = NOT_WAITING;
    answer = next;
    contact.heard(clock.nowNs(), Math.max(pingNs, intervalNs));
    observer.changed();
  }

  @Override
  public void ignoresPings() {
    ignoresPings = true;
    outOfReach = false;
    waitingSinceNs = NOT_WAITING;
    observer.lost(address, true);
  }

  @Override
  public void broke(String why) {
    close();
    ignoresPings = false;
    waitingSinceNs = NOT_WAITING;
    reconnectAtNs = clock.nowNs() + RECONNECT * pingNs;
    giveUp(why);
    observer.lost(address, false);
  }

  private void giveUp(String why) {
    if (!outOfReach) {
      LOG.info("The sequencer at {} is out of reach: {}", address, why);
      outOfReach = true;
      untried = false;
      answer = LinkResponse.getDefaultInstance();
      observer.changed();
    }
  }

  void close() {
    if (connection != null) {
      connection.close();
      connection = null;
    }
  }
}
