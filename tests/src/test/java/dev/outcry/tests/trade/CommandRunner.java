package dev.outcry.tests.trade;

import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs commands on the shared exchange. Some words stand for names that only this test has, in its
 * commands and in their output.
 */
abstract class CommandRunner {
  final Map<String, String> environment = new HashMap<>();
  private final Map<String, String> names = new HashMap<>();

  CommandRunner(String... standIns) {
    environment.put("OUTCRY_SERVER", SharedExchange.get().grpc());
    for (String word : standIns) {
      names.put(word, SharedExchange.unique(word));
    }
  }

  /** Returns what a word stands for, or else the word. */
  final String name(String word) {
    return names.getOrDefault(word, word);
  }

  final Run run(String command) {
    Object[] words = Arrays.stream(command.split(" ")).map(this::name).toArray();
    Run run = Run.outcryWith(environment, words);
    return new Run(run.status(), withStandIns(run.out()), withStandIns(run.err()));
  }

  /** Returns the output of a command that must succeed, with single spaces between columns. */
  final List<String> lines(String command) {
    return run(command).lines().stream().map(line -> line.replaceAll(" +", " ").strip()).toList();
  }

  private String withStandIns(String output) {
    String text = output;
    for (Map.Entry<String, String> name : names.entrySet()) {
      text = text.replaceAll("\\b" + name.getValue() + "\\b", name.getKey());
    }
    return text;
  }
}
