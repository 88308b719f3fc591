package dev.outcry.cli.trade;

import dev.outcry.cli.instruments.InstrumentsFile;
import dev.outcry.client.OutcryClient;
import dev.outcry.server.process.InstrumentListing;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "list-file",
    description = "List a file's assets and instruments, or bring them up to date.",
    footer = "%nExample: outcry list-file instruments.yaml")
public final class ListFileCommand extends ExchangeCommand {
  @Parameters(paramLabel = "FILE", description = "YAML or JSON, as for a server's --instruments.")
  private Path file;

  private InstrumentListing listing = InstrumentListing.NONE;

  @Override
  void check() {
    listing = InstrumentsFile.read(file);
  }

  @Override
  void run(OutcryClient client) {
    listing.apply(client);
    print(
        "listed assets: %s, instruments: %s"
            .formatted(listing.assets().size(), listing.instruments().size()));
  }
}
