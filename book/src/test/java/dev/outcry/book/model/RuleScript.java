package dev.outcry.book.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.book.BookRules;
import dev.outcry.book.Side;
import dev.outcry.book.Uncross;
import dev.outcry.book.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Runs lines of {@code command | all that it causes} on the book and on the reference. A line with
 * no command continues the one above. Changes of shown quantity are listed only after {@code feed}.
 */
final class RuleScript {
  private record Step(String command, List<String> results) {}

  private BookPair books = new BookPair(BookRules.of(1, 1));
  private boolean feed;

  private RuleScript() {}

  static void check(String text) {
    var script = new RuleScript();
    for (Step step : steps(text)) {
      var words = new CommandTokens(step.command);
      List<String> results = script.run(words);
      words.checkAllRead();
      assertThat(results).as("%s, in%n%s", step.command, text).isEqualTo(step.results);
    }
    script.books.compareState(new Random(0));
  }

  private static List<Step> steps(String text) {
    List<Step> steps = new ArrayList<>();
    for (String line : text.lines().toList()) {
      String[] columns = line.split("\\|", 2);
      if (!columns[0].isBlank()) {
        steps.add(new Step(columns[0].strip(), new ArrayList<>()));
      }
      if (columns.length > 1) {
        steps.get(steps.size() - 1).results.addAll(List.of(columns[1].strip().split("; ")));
      }
    }
    return steps;
  }

  private List<String> run(CommandTokens words) {
    if (words.has("list")) {
      books = new BookPair(Notation.rules(words));
      return List.of();
    }
    if (words.has("feed")) {
      feed = true;
      return List.of();
    }
    if (words.has("book")) {
      return Stream.of(Side.values())
          .flatMap(side -> VisitorResults.resting(books.book(), side).stream())
          .map(Notation::describe)
          .toList();
    }
    if (words.has("indicative")) {
      Uncross uncross = books.book().indicative();
      return List.of(uncross == null ? "none" : uncross.volume() + " at " + uncross.price());
    }
    BookPair.Outcome outcome = books.run(Notation.command(words));
    if (outcome.verdict() != Verdict.ACCEPTED) {
      return List.of("rejected " + outcome.verdict());
    }
    return outcome.events().stream()
        .filter(event -> feed || !(event instanceof BookEvent.Shown))
        .map(Notation::describe)
        .toList();
  }
}
