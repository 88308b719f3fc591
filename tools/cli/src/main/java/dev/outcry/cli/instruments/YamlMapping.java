package dev.outcry.cli.instruments;

import java.util.Map;
import java.util.Optional;

/** A mapping in the file, whose names have been checked. */
record YamlMapping(YamlValue whole, Map<String, YamlValue> byName) {
  Optional<YamlValue> optional(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  YamlValue required(String name) {
    return optional(name).orElseThrow(() -> whole.mistake(whole.name() + " needs '" + name + "'"));
  }
}
