package dev.outcry.cli.server;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.cli.Failure;
import dev.outcry.cli.server.ExchangeOptions.Exchange;
import dev.outcry.client.OutcryClient;
import dev.outcry.demo.SimulatedTraders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code outcry demo}. */
@Command(
    name = "demo",
    description = {
      "Run a whole exchange with a few instruments and simulated traders.",
      "Without --data, its data is removed when it stops."
    })
public final class DemoCommand extends ServerCommand {
  private static final String GUIDE =
      """

      Simulated traders are at work in %1$s.

        Web page   %4$s
        gRPC API   %2$s
        Kafka      %3$s
        Health     %4$shealth/ready

      In another terminal, try:

        %7$s instruments%5$s
        %7$s book %6$s%5$s
        %7$s buy %6$s 10 --price 101.00%5$s
        %7$s feed trades --kafka %3$s

      Ctrl-C stops the exchange.\
      """;

  @Mixin private ExchangeOptions options;

  @Override
  void start(Services services) throws InterruptedException {
    Exchange exchange = options.start(services, () -> temporaryFolder(services));
    OutcryClient client = services.add(GatewayOptions.connect(exchange.gateway()));
    SimulatedTraders traders = services.add(SimulatedTraders.start(client));
    services.watch("simulated traders", traders.stopped());
    exchange.http().readyWhen(exchange.ready());
    announce(exchange.details());
    out().println(guide(exchange, traders.symbols()));
  }

  private static String guide(Exchange exchange, List<String> symbols) {
    boolean usual = exchange.grpc().equals(Addresses.join(Addresses.LOOPBACK, Addresses.GRPC_PORT));
    return GUIDE.formatted(
        String.join(", ", symbols),
        exchange.grpc(),
        exchange.kafka(),
        exchange.http().url(),
        usual ? "" : " --server " + exchange.grpc(),
        symbols.get(0),
        System.getProperty("outcry.launcher", "./outcry"));
  }

  private static Path temporaryFolder(Services services) {
    try {
      Path folder = Files.createTempDirectory("outcry-demo-");
      services.add(() -> MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE));
      return folder;
    } catch (IOException e) {
      throw Failure.failed("cannot make a temporary folder, so give --data DIR: " + e.getMessage());
    }
  }
}
