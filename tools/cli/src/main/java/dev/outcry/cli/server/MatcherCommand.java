package dev.outcry.cli.server;

import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.runtime.Node;
import picocli.CommandLine.Command;

/** {@code outcry matcher}. */
@Command(name = "matcher", description = "Run one matcher, which keeps books and publishes feeds.")
public final class MatcherCommand extends NodeCommand {
  @Override
  Serving startRole(Services services, String host) throws InterruptedException {
    Node node = services.addNode("matcher", MatcherNode.start(openJournal(services)));
    services.await("the matcher to restore its books", node::isReady);
    return new Serving("", node::isReady);
  }
}
