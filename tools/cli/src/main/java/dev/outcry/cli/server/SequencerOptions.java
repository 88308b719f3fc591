package dev.outcry.cli.server;

import dev.outcry.sequencer.SequencerSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of a sequencer, alone or inside a whole exchange. */
final class SequencerOptions {
  @Mixin private AdvertisedHostOption advertisedHost;

  @Option(
      names = "--snapshot-interval",
      paramLabel = "N",
      converter = Count.class,
      description = "Commands in a partition between snapshots. Default: ${DEFAULT-VALUE}.")
  private long snapshotInterval = SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;

  SequencerSettings settings(String host, int port, ClusterTlsOptions.Credentials tls) {
    return new SequencerSettings(
        host, port, advertisedHost.orElse(host), snapshotInterval, tls.sequencer());
  }

  static final class Count implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      if (!text.matches("[1-9][0-9]{0,17}")) {
        throw new TypeConversionException("'" + text + "' is not a whole number above zero");
      }
      return Long.valueOf(text);
    }
  }
}
