package dev.outcry.cli.server;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.OutcryClient;
import dev.outcry.console.web.WebPage;
import dev.outcry.server.http.HttpPort;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags of the web page, alone or inside a whole exchange. */
final class PageOptions {
  @Option(
      names = "--web-name",
      paramLabel = "NAME",
      split = ",",
      converter = Name.class,
      description = "Host names that browsers use for the page, besides localhost and addresses.")
  private List<String> names = List.of();

  void serve(HttpPort http, String host, Supplier<OutcryClient> connection) {
    List<String> all = new ArrayList<>(names);
    all.add(host);
    http.add("/", new WebPage(connection, all));
  }

  /** A host name, and no URL. */
  static final class Name implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      Arguments.require(text.matches("[\\w.-]+"), text, "a host name without a port");
      return text;
    }
  }
}
