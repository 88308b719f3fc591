package dev.outcry.tests.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.Kafka;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.utils.Time;

/** Does what the apache/kafka image does with its environment, for several brokers in one JVM. */
final class ImageBrokers {
  private ImageBrokers() {}

  /** Writes the server.properties that the image would, with its data in this folder. */
  static Path configure(Map<String, String> environment, Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    environment.forEach(
        (variable, value) -> {
          if (variable.startsWith("KAFKA_") && !variable.endsWith("_OPTS")) {
            String name = variable.substring(6).toLowerCase(Locale.ROOT).replace('_', '.');
            lines.add(name + "=" + (name.equals("log.dirs") ? folder.resolve("data") : value));
          }
        });
    return Files.write(Files.createDirectory(folder).resolve("server.properties"), lines);
  }

  /** Takes the cluster's id, and then each broker's properties file. */
  public static void main(String[] arguments) {
    // Kafka's own threads would keep a half-started cluster alive.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    for (String file : List.of(arguments).subList(1, arguments.length)) {
      Properties settings = Kafka.getPropsFromArgs(new String[] {file});
      for (String name : settings.stringPropertyNames()) {
        if (!KafkaConfig.configDef().names().contains(name)) {
          throw new IllegalArgumentException("Kafka has no setting " + name);
        }
      }
      StorageTool.execute(new String[] {"format", "-t", arguments[0], "-c", file}, System.out);
      // Each waits for a quorum, so they start side by side.
      new Thread(new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM)::startup)
          .start();
    }
  }
}
