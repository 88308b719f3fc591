package dev.outcry.client.feed;

import java.time.Duration;
import java.util.Map;

/**
 * Where and how a {@link FeedReader} reads. Start from {@link #of}.
 *
 * @param bootstrap the Kafka brokers, as {@code HOST:PORT[,HOST:PORT...]}
 * @param clientProperties further consumer settings, such as those of SASL and TLS; the reader sets
 *     the isolation level, the offsets and the deserializers itself
 * @param fromBeginning whether to start at the oldest record kept, instead of the next new one
 * @param untilEnd whether to stop after the records that were written before the reader opened
 * @param timeout how long to wait for Kafka, and for an open transaction at the end
 */
public record FeedSettings(
    String bootstrap,
    Map<String, String> clientProperties,
    boolean fromBeginning,
    boolean untilEnd,
    Duration timeout) {
  /** Copies the properties. */
  public FeedSettings {
    clientProperties = Map.copyOf(clientProperties);
  }

  /** Follows what comes from now on, with a timeout of 10 s. */
  public static FeedSettings of(String bootstrap) {
    return new FeedSettings(bootstrap, Map.of(), false, false, Duration.ofSeconds(10));
  }

  /** Returns a copy with these consumer settings. */
  public FeedSettings withClientProperties(Map<String, String> properties) {
    return new FeedSettings(bootstrap, properties, fromBeginning, untilEnd, timeout);
  }

  /** Returns a copy that starts at the oldest record. */
  public FeedSettings withFromBeginning() {
    return new FeedSettings(bootstrap, clientProperties, true, untilEnd, timeout);
  }

  /** Returns a copy that stops at the present end. */
  public FeedSettings withUntilEnd() {
    return new FeedSettings(bootstrap, clientProperties, fromBeginning, true, timeout);
  }

  /** Returns a copy with another timeout. */
  public FeedSettings withTimeout(Duration timeout) {
    return new FeedSettings(bootstrap, clientProperties, fromBeginning, untilEnd, timeout);
  }

  /** Leaves out the client properties, which may hold a password. */
  @Override
  public String toString() {
    return "FeedSettings[" + bootstrap + "]";
  }
}
