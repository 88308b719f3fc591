package dev.outcry.journal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.GroupTiming;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClientConfigsTest {
  private static final String METADATA_AGE = "metadata.max.age.ms";
  private static final JournalSettings SETTINGS = JournalSettings.of("127.0.0.1:1");

  /** With Kafka's default, a reader stays for five minutes with a leader that has been replaced. */
  @Test
  void readersAndWritersLookForNewLeadersEveryFewSeconds() {
    assertThat(clients(SETTINGS)).allMatch(config -> config.get(METADATA_AGE).equals(3000));
  }

  @Test
  void anOperatorMayChooseHowOften() {
    assertThat(clients(SETTINGS.withClients(Map.of(METADATA_AGE, "60000"))))
        .allMatch(config -> config.get(METADATA_AGE).equals("60000"));
  }

  @Test
  void aLoneExchangeSavesThatWork() {
    assertThat(clients(new JournalSettings("127.0.0.1:1", Map.of(), 1, false, GroupTiming.ALONE)))
        .noneMatch(config -> config.containsKey(METADATA_AGE));
  }

  private static List<Map<String, Object>> clients(JournalSettings settings) {
    var configs = new ClientConfigs(settings);
    return List.of(configs.consumer("test", Map.of()), configs.producer("test", Map.of()));
  }
}
