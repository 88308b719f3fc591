package dev.outcry.gateway.access;

import dev.outcry.journal.keys.KeySecret;
import dev.outcry.log.v1.KeyEntry;
import dev.outcry.v1.KeyRole;
import io.grpc.Status;
import io.grpc.StatusException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The keys that a gateway knows. One thread applies entries, and any may look keys up. */
public final class KeyRing {
  private static final String SCHEME = "Bearer ";

  /** An unknown key that was created this recently may still be on its way from Kafka. */
  private static final Duration IN_TRANSIT = Duration.ofSeconds(5);

  private static final Status MISSING = unauthenticated("this exchange needs an API key");
  private static final Status UNKNOWN = unauthenticated("this exchange has no such API key");
  private static final Status REVOKED = unauthenticated("this API key has been revoked");

  private record Key(KeyEntry entry, KeyUsage usage) {}

  private final ClientLimits limits;
  private final Map<String, Key> keys = new ConcurrentHashMap<>();
  private final KeyUsage keyless = KeyUsage.unlimited(Caller.ANYONE);
  private final KeySecret own = KeySecret.generate(Instant.now());

  public KeyRing(ClientLimits limits) {
    this.limits = limits;
    Caller self = new Caller(own.id(), KeyRole.KEY_ROLE_OPERATOR, Set.of());
    keys.put(own.id(), new Key(own.toEntry().build(), KeyUsage.unlimited(self)));
  }

  /** Returns an operator's key for this process's own use. It exists in this memory only. */
  public KeySecret own() {
    return own;
  }

  /** Applies the next entry of the keys topic. The first entry ends all access without a key. */
  public void apply(KeyEntry entry) {
    if (keyless.status().isOk()) {
      keyless.revoke(MISSING);
    }
    Caller caller = new Caller(entry.getId(), entry.getRole(), Set.copyOf(entry.getAccountsList()));
    Key key =
        keys.computeIfAbsent(entry.getId(), id -> new Key(entry, KeyUsage.limited(caller, limits)));
    if (entry.getRevoked()) {
      key.usage.revoke(REVOKED);
    }
  }

  /** Authenticates an authorization header. An error never quotes the header, which is secret. */
  KeyUsage usageFor(@Nullable String header, Instant now) throws StatusException {
    KeyUsage usage = header == null ? keyless : find(header, now);
    if (!usage.status().isOk()) {
      throw usage.status().asException();
    }
    return usage;
  }

  private KeyUsage find(String header, Instant now) throws StatusException {
    if (!header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw unauthenticated("the authorization header must be 'Bearer KEY'").asException();
    }
    KeySecret secret =
        KeySecret.parse(header.substring(SCHEME.length()).strip())
            .orElseThrow(UNKNOWN::asException);
    Key key = keys.get(secret.id());
    if (key == null
        && Duration.between(KeySecret.birthOf(secret.id()), now).abs().compareTo(IN_TRANSIT) < 0) {
      throw Status.UNAVAILABLE
          .withDescription("this API key is new, and has yet to reach the gateway")
          .asException();
    }
    if (key == null || !secret.matches(key.entry)) {
      throw UNKNOWN.asException();
    }
    return key.usage;
  }

  private static Status unauthenticated(String why) {
    return Status.UNAUTHENTICATED.withDescription(why);
  }
}
