package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Asset;
import dev.outcry.wire.Amounts;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that list assets and show them. */
public abstract class AssetCommand extends ExchangeCommand {
  AssetCommand() {}

  final void show(List<Asset> assets) {
    TextTable table = new TextTable("ASSET", "SCALE");
    assets.forEach(asset -> table.row(asset.getCode(), asset.getScale()));
    print(table, "no asset is listed yet (see 'outcry list-asset --help')");
  }

  @Command(name = "assets", description = "Show the assets that accounts can own.")
  public static final class ShowAssets extends AssetCommand {
    @Override
    void run(OutcryClient client) {
      show(client.assets());
    }
  }

  @Command(
      name = "list-asset",
      description = "List a new asset, for ever.",
      footer = "%nExample: outcry list-asset USD --scale 2")
  public static final class ListAsset extends AssetCommand {
    @Parameters(
        index = "0",
        paramLabel = "ASSET",
        converter = Arguments.AssetCode.class,
        description = "The asset's code.")
    private String code = "";

    @TypedOnly
    @Option(
        names = "--scale",
        required = true,
        paramLabel = "N",
        description =
            "The most decimal places of a deposit, withdrawal or transfer, fixed once listed. OUTCRY_SCALE is not read.")
    private int scale;

    @Override
    void check() {
      Failure.requireWithin("--scale", scale, 0, Amounts.PLACES);
    }

    @Override
    void run(OutcryClient client) {
      Asset asset = Asset.newBuilder().setCode(code).setScale(scale).build();
      client.putAsset(asset);
      show(List.of(asset));
    }
  }
}
