package dev.outcry.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.matcher.node.RetentionPolicy;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class LogRetentionOptionsTest {
  @ParameterizedTest
  @CsvSource({
    "50GB, 50000000000",
    "1.5 tb, 1500000000000",
    "2MiB, 2097152",
    "500M, 500000000",
    "999999TiB, 1099510528264372224"
  })
  void readsSizes(String text, long bytes) {
    assertThat(parse("--retain-log-size", text).bytes()).hasValue(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "50", "0GB", "0.0GB", "-1GB", "1,5GB", "GB", "7d", "9999999TB"})
  void refusesWhatIsNoSize(String text) {
    assertThatThrownBy(() -> parse("--retain-log-size=" + text))
        .hasMessageContainingAll("is not a size", "such as 50GB");
  }

  @Test
  void eitherFlagReplacesTheWholeDefault() {
    assertThat(parse()).isEqualTo(LogRetentionOptions.OF_DEMO);
    RetentionPolicy policy = parse("--retain-log", "7d");
    assertThat(policy.age()).hasValue(Duration.ofDays(7));
    assertThat(policy.bytes()).isEmpty();
  }

  private static RetentionPolicy parse(String... arguments) {
    return CommandLine.populateCommand(new LogRetentionOptions(), arguments)
        .orElse(LogRetentionOptions.OF_DEMO);
  }
}
