package dev.outcry.tests.deploy;

import dev.outcry.tests.cluster.Cluster;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The services of deploy/compose.yaml, with each container's ports moved to free loopback ones. */
final class ComposeFile {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String OWN_HOST = "0\\.0\\.0\\.0|127\\.0\\.0\\.1";
  private static final Pattern ADDRESS =
      Pattern.compile("(" + OWN_HOST + "|[a-z]+-\\d)([:/])(\\d+)");

  private final Map<String, Integer> localPorts = new HashMap<>();
  private final Map<String, Service> services = new LinkedHashMap<>();

  private final Path volumes;

  /** Each named volume becomes a folder in this one. */
  ComposeFile(Path volumes) {
    this.volumes = volumes;
    String text = Programs.read(Programs.ROOT.resolve("deploy/compose.yaml"));
    Object file = new Load(LoadSettings.builder().build()).loadFromString(text);
    merged(merged(file).get("services"))
        .forEach((name, fields) -> services.put(name, new Service(name, merged(fields))));
  }

  /** In the file's order. */
  List<Service> services() {
    return List.copyOf(services.values());
  }

  Service service(String name) {
    return services.get(name);
  }

  /** Where a container's NAME:PORT is on this machine. */
  String local(String address) {
    return LOOPBACK + ":" + localPort(address);
  }

  /** Says that a container's NAME:PORT is a port that something already listens on. */
  void bind(String address, int port) {
    localPorts.put(address, port);
  }

  private int localPort(String address) {
    return localPorts.computeIfAbsent(address, unused -> Cluster.freePort());
  }

  /** A YAML mapping, with its merge key applied. */
  private static Map<String, Object> merged(Object mapping) {
    Map<String, Object> result = new LinkedHashMap<>();
    if (mapping instanceof Map<?, ?> entries) {
      result.putAll(merged(entries.get("<<")));
      entries.forEach((key, value) -> result.put(key.toString(), value));
      result.remove("<<");
    }
    return result;
  }

  private static List<String> words(Object sequence) {
    return sequence instanceof List<?> list
        ? list.stream().map(Object::toString).toList()
        : List.of();
  }

  final class Service {
    private final String name;
    private final Map<String, Object> fields;

    private Service(String name, Map<String, Object> fields) {
      this.name = name;
      this.fields = fields;
    }

    String name() {
      return name;
    }

    boolean isOutcry() {
      return fields.containsKey("build");
    }

    boolean isKafka() {
      return String.valueOf(fields.get("image")).startsWith("apache/kafka:");
    }

    List<String> command() {
      return words(fields.get("command")).stream().map(this::onLoopback).toList();
    }

    /** In Compose, $$ stands for one dollar sign. */
    List<String> entrypoint() {
      return words(fields.get("entrypoint")).stream().map(word -> word.replace("$$", "$")).toList();
    }

    Map<String, String> environment() {
      Map<String, String> variables = new HashMap<>();
      merged(fields.get("environment"))
          .forEach(
              (variable, value) ->
                  variables.put(
                      variable,
                      variable.endsWith("_PORT")
                          ? String.valueOf(localPort(name + ":" + value))
                          : inVolumes(onLoopback(value.toString()))));
      return variables;
    }

    /** The check's command, or nothing if there is none. */
    List<String> healthCheck() {
      List<String> test = words(merged(fields.get("healthcheck")).get("test"));
      return test.stream().skip(1).map(this::onLoopback).toList();
    }

    List<Service> dependencies() {
      return merged(fields.get("depends_on")).keySet().stream().map(services::get).toList();
    }

    /** As written: HOST:PUBLISHED:PORT. */
    List<String> ports() {
      return words(fields.get("ports"));
    }

    /** Where the published port leads. */
    String published() {
      return local(name + ":" + ports().get(0).split(":")[2]);
    }

    /** Leaves a path as it is unless this service mounts a volume there. */
    private String inVolumes(String path) {
      for (String mount : words(fields.get("volumes"))) {
        String[] parts = mount.split(":", -1);
        if (path.startsWith(parts[1] + "/")) {
          return volumes.resolve(parts[0]) + path.substring(parts[1].length());
        }
      }
      return path;
    }

    private String onLoopback(String text) {
      if (text.equals(name) || text.matches(OWN_HOST)) {
        return LOOPBACK;
      }
      return ADDRESS
          .matcher(text)
          .replaceAll(
              match -> {
                String host = match.group(1).matches(OWN_HOST) ? name : match.group(1);
                return LOOPBACK + match.group(2) + localPort(host + ":" + match.group(3));
              });
    }
  }
}
