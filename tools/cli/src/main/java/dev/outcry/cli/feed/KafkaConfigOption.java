package dev.outcry.cli.feed;

import dev.outcry.cli.Failure;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names a file of Kafka client settings. */
public final class KafkaConfigOption {
  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for every Kafka client, such as SASL and TLS settings.")
  private @Nullable Path clientConfig;

  /** Returns the file's settings, or none if no file was named. */
  public Map<String, String> properties() {
    return clientConfig == null ? Map.of() : read(clientConfig);
  }

  private static Map<String, String> read(Path file) {
    var properties = new Properties();
    try (Reader in = Files.newBufferedReader(file)) {
      in.mark(1);
      if (in.read() != '\uFEFF') {
        in.reset();
      }
      properties.load(in);
    } catch (IOException | IllegalArgumentException e) {
      String cause = Files.exists(file) ? "not a readable UTF-8 properties file" : "no such file";
      throw Failure.usage(file + ": " + cause);
    }
    Map<String, String> values = new HashMap<>();
    properties
        .stringPropertyNames()
        .forEach(name -> values.put(name, properties.getProperty(name)));
    checkLogin(file, values.get(SaslConfigs.SASL_JAAS_CONFIG));
    return values;
  }

  /** Checks the login's syntax first, since Kafka's own error can quote the password. */
  private static void checkLogin(Path file, @Nullable String login) {
    if (login == null) {
      return;
    }
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)));
    } catch (IllegalArgumentException | KafkaException e) {
      throw Failure.usage(
          file + ": sasl.jaas.config is not one 'MODULE required NAME=\"VALUE\" ...;'");
    }
  }
}
