package dev.outcry.tests.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import javax.tools.ToolProvider;

/** The product and the simulation, loaded afresh with one class recompiled from altered source. */
final class Mutant extends ClassLoader {
  private final Path classes;

  /** Replaces text that must occur exactly once in a class of a module. */
  Mutant(Path scratch, String module, String className, String text, String replacement)
      throws IOException {
    super(Mutant.class.getClassLoader());
    classes = scratch;
    Path original =
        Path.of(
            System.getProperty("outcry.root"), module, "src/main/java", fileOf(className, ".java"));
    String source = Files.readString(original);
    assertThat(source).containsOnlyOnce(text);
    Path altered =
        Files.writeString(
            scratch.resolve(original.getFileName()), source.replace(text, replacement));
    String[] arguments = {
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      scratch.toString(),
      altered.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
        .as("javac's exit status")
        .isZero();
  }

  /** Runs a seed, and returns the message of its failure. */
  Optional<String> failureOf(long seed) throws ReflectiveOperationException {
    Method run = loadClass(Simulation.class.getName()).getDeclaredMethod("run", long.class);
    run.setAccessible(true);
    try {
      run.invoke(null, seed);
      return Optional.empty();
    } catch (InvocationTargetException e) {
      return Optional.of(e.getCause().getMessage());
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    // Generated messages use nothing else of the product, so they can be shared.
    if (!name.startsWith("dev.outcry.") || name.contains(".v1.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded == null ? findClass(name) : loaded;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String file = fileOf(name, ".class");
    Path altered = classes.resolve(file);
    try (InputStream in =
        Files.exists(altered)
            ? Files.newInputStream(altered)
            : getParent().getResourceAsStream(file)) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static String fileOf(String className, String suffix) {
    return className.replace('.', '/') + suffix;
  }
}
