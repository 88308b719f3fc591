package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Ping;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeersTest {
  private static final long MS = 1_000_000;

  private final Peers peers = new Peers("here", 100 * MS);

  PeersTest() {
    peers.reported(
        NodeStatus.newBuilder().setRole(NodeRole.NODE_ROLE_SEQUENCER).setAddress("here").build(),
        0);
    peers.pinged(ping("a").build(), 0);
    peers.reported(report("a").build(), 10 * MS);
  }

  @Test
  void aGatewayThatReportsAndIsNotHeardIsCutOffUntilItsNextPing() {
    peers.reported(report("a").build(), 2000 * MS);
    assertThat(peers.cutOffGateway(2100 * MS)).isEmpty();
    assertThat(peers.cutOffGateway(2600 * MS)).contains("a");
    assertThat(peers.allGatewaysReach(2600 * MS)).isFalse();

    peers.pinged(ping("a").build(), 2700 * MS);
    assertThat(peers.cutOffGateway(2700 * MS)).isEmpty();
    assertThat(peers.allGatewaysReach(2700 * MS)).isTrue();
  }

  @Test
  void aGatewayThatGetsNoAnswersIsCutOffThoughItsPingsArrive() {
    peers.reported(report("a").build(), 2000 * MS);
    peers.pinged(ping("a").setUnanswered(true).build(), 2600 * MS);
    assertThat(peers.cutOffGateway(2600 * MS)).contains("a");
  }

  @Test
  void aDeadGatewayIsNeverCutOffAndIsWaitedForOnlyAWhile() {
    assertThat(peers.cutOffGateway(3000 * MS)).isEmpty();
    assertThat(peers.allGatewaysReach(3000 * MS)).isFalse();
    assertThat(peers.allGatewaysReach(8000 * MS)).isTrue();
  }

  @Test
  void expectsNoPingsOfAReleasedGatewayOrOneThatHasSteppedAside() {
    for (long ms = 2000; ms <= 6000; ms += 2000) {
      peers.reported(report("a").setFault("lost").build(), ms * MS);
      peers.reported(report("released").clearHeapBytes().build(), ms * MS);
    }
    assertThat(peers.cutOffGateway(8000 * MS)).isEmpty();
    assertThat(peers.allGatewaysReach(8000 * MS)).isTrue();
  }

  @Test
  void doesNotStrandAServingGatewayForOneThatHasSteppedAside() {
    peers.reported(report("b").setFault("lost").build(), 2000 * MS);
    assertThat(peers.mayRequestClaims("b", 2000 * MS)).isTrue();

    peers.reported(report("a").build(), 2000 * MS);
    assertThat(peers.mayRequestClaims("b", 3000 * MS)).isFalse();
  }

  @Test
  void ofTwoGatewaysThatHaveSteppedAsideTheLaterNameYields() {
    for (String name : List.of("A", "a", "b")) {
      peers.reported(report(name).setFault("lost").build(), 2000 * MS);
    }
    assertThat(peers.mayRequestClaims("A", 3000 * MS)).isTrue();
    assertThat(peers.mayRequestClaims("b", 3000 * MS)).isFalse();
  }

  private static Ping.Builder ping(String gateway) {
    return Ping.newBuilder().setGateway(gateway).setIntervalNs(100 * MS);
  }

  private static NodeStatus.Builder report(String gateway) {
    return NodeStatus.newBuilder()
        .setRole(NodeRole.NODE_ROLE_GATEWAY)
        .setName(gateway)
        .setHeapBytes(1);
  }
}
