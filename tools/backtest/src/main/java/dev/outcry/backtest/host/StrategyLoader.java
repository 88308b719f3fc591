package dev.outcry.backtest.host;

import dev.outcry.replay.strategy.Parameters;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.strategy.Twap;
import dev.outcry.wire.Printable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Makes the strategy that a user names. Its code runs with the rights of this process. */
public final class StrategyLoader {
  private StrategyLoader() {}

  /**
   * A strategy that is ready to run.
   *
   * @param title its name and all its settings
   */
  public record Loaded(Strategy strategy, String title) {}

  /**
   * Finds and constructs a strategy.
   *
   * @param name {@code twap}, a class's name or a source file
   * @param classPath jars and folders, for the class or for what it uses
   * @throws IllegalArgumentException saying what is wrong with the name, the class or a parameter
   */
  public static Loaded load(String name, List<Path> classPath, Map<String, String> settings) {
    Parameters parameters = new Parameters(settings);
    Strategy strategy;
    try {
      strategy = construct(find(name, classPath), parameters);
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(
          "there is no strategy %s: give twap, a .java file, or a class's full name and --class-path"
              .formatted(Printable.quote(name)),
          e);
    } catch (LinkageError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IllegalArgumentException(name + " cannot be loaded: " + cause, e);
    }
    Map<String, String> used = parameters.used();
    for (String given : settings.keySet()) {
      if (!used.containsKey(given)) {
        String known = used.isEmpty() ? "none" : String.join(", ", used.keySet());
        throw new IllegalArgumentException(
            "%s has no parameter %s; it has %s".formatted(name, Printable.quote(given), known));
      }
    }
    StringBuilder title = new StringBuilder(strategy.getClass().getSimpleName());
    used.forEach((key, value) -> title.append(' ').append(key).append('=').append(value));
    return new Loaded(strategy, title.toString());
  }

  // The loader stays open, since a strategy may load more classes for as long as it runs.
  private static Class<?> find(String name, List<Path> classPath) throws ClassNotFoundException {
    if (name.equalsIgnoreCase("twap")) {
      return Twap.class;
    }
    URL[] places = classPath.stream().map(StrategyLoader::url).toArray(URL[]::new);
    ClassLoader loader = new URLClassLoader(places, Strategy.class.getClassLoader());
    return name.endsWith(".java")
        ? SourceCompiler.compile(Path.of(name), classPath, loader)
        : Class.forName(name, false, loader);
  }

  private static Strategy construct(Class<?> type, Parameters parameters) {
    if (!Strategy.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException(
          type.getName() + " does not implement " + Strategy.class.getName());
    }
    try {
      for (Constructor<?> constructor : type.getConstructors()) {
        if (Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {Parameters.class})) {
          return (Strategy) constructor.newInstance(parameters);
        }
      }
      return (Strategy) type.getConstructor().newInstance();
    } catch (InvocationTargetException e) {
      Throwable thrown = Objects.requireNonNullElse(e.getCause(), e);
      throw thrown instanceof IllegalArgumentException badParameter
          ? badParameter
          : new StrategyException(type, "in its constructor", thrown);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          type.getName()
              + " must be public, with a public constructor that takes Parameters or nothing",
          e);
    }
  }

  private static URL url(Path place) {
    if (!Files.exists(place)) {
      throw new IllegalArgumentException(
          "the class path names " + place + ", which does not exist");
    }
    try {
      return place.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
