package dev.outcry.cli.server;

import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.server.http.HttpPort;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Services;
import io.grpc.Status;
import io.netty.handler.ssl.SslContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "web",
    description = {
      "Serve the trading screen for a running exchange.",
      "Each visitor gives their own API key. One given to this command is not used."
    })
public final class WebCommand extends ServerCommand {
  @Mixin private ServerOptions server;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The port of the page. Default: " + Ports.HTTP + ".")
  private int port = Ports.HTTP;

  @Mixin private PageOptions page;
  @Mixin private TlsOptions tls;

  @Override
  void start(Services services) {
    SslContext https = tls.loadForHttps();
    guard().checkPage(https != null);
    OutcryClient client = services.add(server.connect()).withoutApiKey();
    guard().checkKeys(() -> needsKeys(client));
    HttpPort http =
        services.add(
            Ports.listen(host, port, "--http-port", free -> HttpPort.open(host, free, https)));
    page.serve(http, host, () -> client);
    http.readyWhen(services.whileRunning(() -> true));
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
