package dev.outcry.cli.server;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.sequencer.SequencerSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
      Arguments.require(text.matches("[1-9][0-9]{0,17}"), text, "a whole number above zero");
      return Long.valueOf(text);
    }
  }
}
