package dev.outcry.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.runtime.FatalException;
import dev.outcry.server.process.Services;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ServerCommandTest {
  private final List<String> closed = new CopyOnWriteArrayList<>();

  @Test
  void anInterruptStopsThePartsLastFirstAndIsNoFailure() throws ExecutionException {
    Thread caller = Thread.currentThread();

    assertThat(serverThat(services -> caller.interrupt()).call()).isZero();
    assertThat(closed).containsExactly("gateway", "broker");
  }

  @Test
  void aPartsFaultStopsTheRestAndIsTheCause() {
    var fault = CompletableFuture.<Void>failedFuture(new IllegalStateException("crossed book"));

    assertThatThrownBy(serverThat(services -> services.watch("matcher", fault))::call)
        .cause()
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll("the matcher stopped", "crossed book");
    assertThat(closed).containsExactly("gateway", "broker");
  }

  private ServerCommand serverThat(Consumer<Services> afterStarting) {
    return new ServerCommand() {
      @Override
      void start(Services services) {
        services.add(() -> closed.add("broker"));
        services.add(() -> closed.add("gateway"));
        afterStarting.accept(services);
      }
    };
  }
}
