package dev.outcry.bench.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.cli.Failure;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BookComparisonTest {
  @ParameterizedTest
  @EnumSource
  void theThreeBooksMakeTheSameTradesOnGeneratedFlow(GeneratedFlow flow) {
    List<Contender> all =
        List.of(new OutcryContender(), new ExchangeCoreContender(), new ParityContender());
    var comparison = new BookComparison(flow.generate(50_000), all, 1);

    assertThat(comparison.tradeCount()).isGreaterThan(500);
    assertThat(comparison.measurements()).hasSize(3).allMatch(rate -> rate.getAsDouble() > 0);
  }

  @Test
  void aBookThatMakesOtherTradesFailsTheRun() {
    var idle =
        new Contender() {
          @Override
          public String name() {
            return "idle";
          }

          @Override
          public Runnable prepare(Workload workload, EventDigest digest) {
            return () -> {};
          }
        };
    var comparison =
        new BookComparison(
            GeneratedFlow.STILL.generate(1_000), List.of(new OutcryContender(), idle), 1);

    assertThatThrownBy(comparison.measurements().get(1)::getAsDouble)
        .isInstanceOf(Failure.class)
        .hasMessageContaining("disagree");
  }
}
