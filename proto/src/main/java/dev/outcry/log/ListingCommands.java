package dev.outcry.log;

import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.ZoneOffsets;
import dev.outcry.v1.Instrument;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/** Makes a listing command, with its time zone's offsets, so that matchers need no zone data. */
public final class ListingCommands {
  // The range is fixed so that the same terms always make the same command, whatever the date.
  private static final Instant HORIZON = Instant.parse("2100-01-01T00:00:00Z");

  private ListingCommands() {}

  /**
   * Returns the completed terms, with their zone's offsets from 1970 to 2100.
   *
   * @throws IllegalArgumentException naming a bad term or an unknown zone
   */
  public static Listing of(Instrument instrument, boolean onlyIfNew) {
    Instrument terms = InstrumentTerms.complete(instrument);
    return Listing.newBuilder()
        .setInstrument(terms)
        .setOnlyIfNew(onlyIfNew)
        .setZone(offsets(rules(terms.getTimeZone())))
        .build();
  }

  private static ZoneRules rules(String zone) {
    try {
      return ZoneId.of(zone).getRules();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("time_zone " + zone + " is not a known IANA zone", e);
    }
  }

  private static ZoneOffsets offsets(ZoneRules rules) {
    ZoneOffsets.Builder zone =
        ZoneOffsets.newBuilder().addOffsetSeconds(rules.getOffset(Instant.EPOCH).getTotalSeconds());
    ZoneOffsetTransition change = rules.nextTransition(Instant.EPOCH);
    while (change != null && change.getInstant().isBefore(HORIZON)) {
      zone.addUntilSecond(change.toEpochSecond());
      zone.addOffsetSeconds(change.getOffsetAfter().getTotalSeconds());
      change = rules.nextTransition(change.getInstant());
    }
    return zone.build();
  }
}
