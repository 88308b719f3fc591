package dev.outcry.cli.server;

import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.server.http.HttpPort;
import io.grpc.Status;
import javax.net.ssl.SSLContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outcry web}. */
@Command(
    name = "web",
    description = {
      "Serve the trading screen for a running exchange.",
      "Each visitor gives their own API key. One given to this command is not used."
    })
public final class WebCommand extends ServerCommand {
  @Mixin private ServerOptions server;
  @Mixin private HostOption host;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The port of the page. Default: " + Addresses.HTTP_PORT + ".")
  private int port = Addresses.HTTP_PORT;

  @Mixin private PageOptions page;
  @Mixin private TlsOptions tls;
  @Mixin private Exposure exposure;

  @Override
  void start(Services services) {
    String name = host.name();
    SSLContext https = tls.loadForHttps();
    exposure.checkPage(name, https != null);
    OutcryClient client = services.add(server.connect()).withoutApiKey();
    exposure.checkKeys(name, () -> needsKeys(client));
    HttpPort http =
        services.add(
            Addresses.listen(name, port, "--http-port", free -> HttpPort.open(name, free, https)));
    page.serve(http, name, () -> client);
    http.readyWhen(services.runningAnd(() -> true));
    announce("http=" + http.address());
    out().println("The page is at " + http.url());
  }

  private static boolean needsKeys(OutcryClient keyless) {
    try {
      keyless.caller();
      return false;
    } catch (OutcryException e) {
      if (e.code() != Status.Code.UNAUTHENTICATED) {
        throw e;
      }
      return true;
    }
  }
}
