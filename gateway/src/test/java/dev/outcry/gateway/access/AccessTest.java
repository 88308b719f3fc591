package dev.outcry.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.journal.keys.KeySecret;
import dev.outcry.v1.KeyRole;
import io.grpc.StatusException;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AccessTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final long SECOND_NS = 1_000_000_000;

  private final KeyRing ring = new KeyRing(ClientLimits.DEFAULTS);
  private final KeySecret secret = KeySecret.generate(NOW);
  private final String header = "Bearer " + secret.reveal();

  @Test
  void aMethodWithNoRuleIsDeniedToAll() {
    String method = "outcry.v1.TradingService/Later";
    assertThat(KeyRole.values()).noneMatch(role -> Permissions.allows(role, method));
    assertThat(Permissions.needsNoKey(method)).isFalse();
  }

  @Test
  void anUnknownKeyIsWorthRetryingOnlyWhileItIsNew() {
    assertThatThrownBy(() -> ring.usageFor(header, NOW)).hasMessageStartingWith("UNAVAILABLE");
    assertThatThrownBy(() -> ring.usageFor(header, NOW.plusSeconds(5)))
        .hasMessageStartingWith("UNAUTHENTICATED");
  }

  @Test
  void theRightIdWithAnotherSecretIsRefused() throws StatusException {
    ring.apply(secret.toEntry().build());
    assertThat(ring.usageFor(header, NOW).caller().keyId()).isEqualTo(secret.id());
    String wrong = "Bearer outcry_" + secret.id() + "_" + "0".repeat(64);
    assertThatThrownBy(() -> ring.usageFor(wrong, NOW))
        .hasMessage("UNAUTHENTICATED: this exchange has no such API key");
  }

  @Test
  void revokingIsFinalAndDoesNotOpenTheExchange() throws StatusException {
    assertThat(ring.usageFor(null, NOW).caller()).isEqualTo(Caller.ANYONE);
    ring.apply(secret.toEntry().build());
    ring.apply(secret.toEntry().setRevoked(true).build());
    ring.apply(secret.toEntry().build());
    assertThatThrownBy(() -> ring.usageFor(header, NOW)).hasMessageContaining("revoked");
    assertThatThrownBy(() -> ring.usageFor(null, NOW)).hasMessageContaining("needs an API key");
  }

  @Test
  void aLargeBatchPassesAndIsPaidForAfterwards() {
    TokenBucket rate = new TokenBucket(100, "%s a second", 0);
    assertThat(rate.take(300, 0).isOk()).isTrue();
    assertThat(rate.take(1, 2 * SECOND_NS).isOk()).isFalse();
    assertThat(rate.take(100, 60 * SECOND_NS).isOk()).isTrue();
    assertThat(rate.take(1, 60 * SECOND_NS).isOk()).as("only a second's worth is saved").isFalse();
  }
}
