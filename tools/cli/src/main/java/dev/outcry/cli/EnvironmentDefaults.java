package dev.outcry.cli;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lets OUTCRY_HTTP_PORT stand in for --http-port, and so on for every flag but the {@link
 * TypedOnly}.
 */
record EnvironmentDefaults(Map<String, String> environment, List<String> arguments)
    implements IDefaultValueProvider {

  static String variable(OptionSpec option) {
    String name = option.longestName().replaceFirst("^-+", "");
    return "OUTCRY_" + name.replace('-', '_').toUpperCase(Locale.ROOT);
  }

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    if (option.userObject() instanceof Field field && field.isAnnotationPresent(TypedOnly.class)) {
      return null;
    }
    // Picocli sets a typed switch to the opposite of its default, so it must not get a default.
    if (isTyped(option)) {
      return null;
    }
    String value = environment.get(variable(option));
    if (value == null || value.isEmpty()) {
      return null;
    }
    // Picocli would expand ${...} in a default.
    return option.typeInfo().isBoolean() ? toBoolean(value) : value.replace("${", "$${");
  }

  private boolean isTyped(OptionSpec option) {
    return Arrays.stream(option.names())
        .anyMatch(name -> arguments.stream().anyMatch(a -> (a + "=").startsWith(name + "=")));
  }

  private static String toBoolean(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "1", "yes", "on" -> "true";
      case "0", "no", "off" -> "false";
      default -> word;
    };
  }
}
