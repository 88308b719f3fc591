package dev.outcry.cli.server;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.demo.PlayMoney;
import dev.outcry.demo.SimulatedTraders;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Roles;
import dev.outcry.server.process.Services;
import dev.outcry.server.process.StandaloneExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "demo",
    description = {
      "Run a whole exchange with a few instruments, simulated traders and play money.",
      "Without --data, its data is removed when it stops."
    })
public final class DemoCommand extends StartCommand {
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
        %7$s balances%5$s
        %7$s feed trades --kafka %3$s
      %8$s
      Ctrl-C stops the exchange.\
      """;

  private static final String MONEY_GUIDE =
      """

      These accounts have play money: %1$s.
      Any other needs a deposit first:

        %2$s deposit carol USD 5000 --id carol-1%3$s
      """;

  @Override
  void start(Services services) throws InterruptedException {
    StandaloneExchange exchange = startExchange(services);
    OutcryClient client = services.add(Roles.connectAsOperator(exchange.gateway()));
    boolean funded = PlayMoney.provide(client);
    SimulatedTraders traders = services.add(SimulatedTraders.start(client));
    services.watch("simulated traders", traders.stopped());
    announce(exchange);
    out().println(guide(exchange, traders.symbols(), funded));
  }

  private static String guide(StandaloneExchange exchange, List<String> symbols, boolean funded) {
    boolean onDefaultPort = exchange.grpcAddress().equals(Ports.join(Ports.LOOPBACK, Ports.GRPC));
    String server = onDefaultPort ? "" : " --server " + exchange.grpcAddress();
    String launcher = System.getProperty("outcry.launcher", "./outcry");
    String accounts = String.join(", ", PlayMoney.ACCOUNTS);
    return GUIDE.formatted(
        String.join(", ", symbols),
        exchange.grpcAddress(),
        exchange.kafkaAddress(),
        exchange.http().url(),
        server,
        symbols.get(0),
        launcher,
        funded ? MONEY_GUIDE.formatted(accounts, launcher, server) : "");
  }

  @Override
  HistoryRetention defaultHistoryRetention() {
    return new HistoryRetention(Duration.ofMinutes(15), Duration.ofHours(6));
  }

  @Override
  RetentionPolicy defaultLogRetention() {
    return LogRetentionOptions.OF_DEMO;
  }

  @Override
  Path defaultData(Services services) {
    try {
      Path folder = Files.createTempDirectory("outcry-demo-");
      services.add(() -> MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE));
      return folder;
    } catch (IOException e) {
      throw Failure.failed("cannot make a temporary folder, so give --data DIR: " + e.getMessage());
    }
  }
}
