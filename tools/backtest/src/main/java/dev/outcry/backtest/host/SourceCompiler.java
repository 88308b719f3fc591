package dev.outcry.backtest.host;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles one Java file in memory, so that trying a strategy needs no build. */
final class SourceCompiler extends ClassLoader {
  private final Map<String, ByteArrayOutputStream> classes = new HashMap<>();

  private SourceCompiler(ClassLoader parent) {
    super(parent);
  }

  /**
   * Returns the class that is named as the file is.
   *
   * @throws IllegalArgumentException with the compiler's first error
   */
  static Class<?> compile(Path file, List<Path> classPath, ClassLoader parent)
      throws ClassNotFoundException {
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException("cannot read " + file);
    }
    SourceCompiler loader = new SourceCompiler(parent);
    loader.translate(file, classPath);
    String simpleName = String.valueOf(file.getFileName()).replaceFirst("\\.java$", "");
    for (String name : loader.classes.keySet()) {
      if (("." + name).endsWith("." + simpleName)) {
        return loader.loadClass(name);
      }
    }
    throw new IllegalArgumentException(file + " has no class " + simpleName);
  }

  // The source wins over an older build of it on the class path.
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      ByteArrayOutputStream compiled = classes.get(name);
      if (compiled == null) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null
          ? defineClass(name, compiled.toByteArray(), 0, compiled.size())
          : loaded;
    }
  }

  private void translate(Path file, List<Path> classPath) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new IllegalArgumentException("this Java has no compiler: use a JDK, or give a jar");
    }
    StringBuilder path = new StringBuilder(System.getProperty("java.class.path"));
    classPath.forEach(place -> path.append(File.pathSeparator).append(place));
    List<String> options = List.of("-proc:none", "-classpath", path.toString());
    var problems = new DiagnosticCollector<JavaFileObject>();
    try (var files =
        compiler.getStandardFileManager(problems, Locale.ROOT, StandardCharsets.UTF_8)) {
      var sources = files.getJavaFileObjects(file);
      compiler.getTask(null, inMemory(files), problems, options, null, sources).call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (Diagnostic<?> problem : problems.getDiagnostics()) {
      if (problem.getKind() == Diagnostic.Kind.ERROR) {
        String message = problem.getMessage(Locale.ROOT).replaceAll("\\s+", " ");
        throw new IllegalArgumentException(file + ":" + problem.getLineNumber() + ": " + message);
      }
    }
  }

  private JavaFileManager inMemory(JavaFileManager files) {
    return new ForwardingJavaFileManager<>(files) {
      @Override
      public JavaFileObject getJavaFileForOutput(
          Location location, String name, JavaFileObject.Kind kind, FileObject source) {
        return new SimpleJavaFileObject(URI.create("memory:/compiled.class"), kind) {
          @Override
          public OutputStream openOutputStream() {
            return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
          }
        };
      }
    };
  }
}
