package dev.outcry.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher script, in a tiny checkout, with scripts standing in for Maven and the JVM. */
@Timeout(120)
class LauncherIT {
  private static final String TOOLS =
      "cat cksum dirname env find grep ln ls mkdir mv readlink rm sed sleep sort tr";

  @TempDir private Path folder;
  private Path checkout;
  private Path bin;
  private Path jdk;

  @BeforeEach
  void layOut() throws Exception {
    checkout = folder.resolve("my checkout");
    bin = folder.resolve("bin");
    jdk = folder.resolve("my jdk");
    for (String file :
        List.of(
            "outcry",
            "pom.xml",
            "book/pom.xml",
            "tools/cli/pom.xml",
            "tools/cli/src/main/sh/jvm.sh")) {
      Files.createDirectories(checkout.resolve(file).getParent());
      Path original = Path.of(System.getProperty("outcry.root"), file);
      Files.copy(original, checkout.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
    write(checkout.resolve("book/src/main/Book.java"), "one");
    write(jdk.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");
    write(jdk.resolve("bin/javac"), "");
    write(jdk.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"; cat");
    write(
        bin.resolve("mvn"),
        """
        #!/bin/sh
        cat; echo built >> builds
        for a; do case $a in -Doutcry.lib=*) mkdir "${a#*=}"; : > "${a#*=}/outcry.jar";; esac; done
        """);
    Files.createSymbolicLink(bin.resolve("java"), jdk.resolve("bin/java"));
    Files.createSymbolicLink(bin.resolve("link"), Path.of("../my checkout/outcry"));
    for (String tool : TOOLS.split(" ")) {
      write(
          bin.resolve(tool),
          "#!/bin/sh\nPATH='" + System.getenv("PATH") + "' exec " + tool + " \"$@\"");
    }
  }

  @Test
  void passesOnArgumentsOptionsAndInput() throws Exception {
    List<String> seen = finish(launch("a b", "*", "")).lines();

    assertThat(seen)
        .containsSubsequence("-Xmx1g", "-Dglob=*", "-jar")
        .endsWith("a b", "*", "", "input");
    assertThat(seen.get(0)).startsWith("@").endsWith("/my checkout/config/jvm.options");
  }

  @Test
  void buildsOnceForManyStartsAndAgainOnlyAfterAChange() throws Exception {
    List<Process> together = List.of(launch(), launch(), launch());
    for (Process process : together) {
      assertThat(finish(process).lines()).contains("-jar");
    }
    List<String> before = finish(launch()).lines();
    assertThat(checkout.resolve("builds")).hasContent("built");

    write(checkout.resolve("book/src/main/Book.java"), "two");

    assertThat(finish(launch()).lines()).isNotEqualTo(before);
    assertThat(checkout.resolve("builds")).hasContent("built\nbuilt");
    assertThat(Path.of(before.get(before.indexOf("-jar") + 1))).as("the earlier build").exists();
  }

  @Test
  void takesOverTheLockOfABuildThatDied() throws Exception {
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    Path builds = Files.createDirectories(checkout.resolve("target/launcher"));
    Files.createSymbolicLink(builds.resolve("lock"), Path.of(Long.toString(dead.pid())));

    assertThat(finish(launch()).lines()).contains("-jar");
  }

  @Test
  void saysWhichToolIsMissing() throws Exception {
    Files.delete(bin.resolve("mvn"));
    assertThat(finish(launch()).errorLine(1)).contains("Maven was not found");
    Files.delete(jdk.resolve("bin/javac"));
    assertThat(finish(launch()).errorLine(1)).contains("has no compiler");
    write(jdk.resolve("release"), "JAVA_VERSION=\"1.8.0_402\"\n");
    assertThat(finish(launch()).errorLine(1)).contains("is not Java 17 or newer");
    Files.delete(bin.resolve("java"));
    assertThat(finish(launch()).errorLine(1)).contains("Java was not found");
  }

  private Process launch(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(bin.resolve("link").toString()));
    command.addAll(List.of(arguments));
    Path input = Files.writeString(Files.createTempFile(folder, "input", ""), "input");
    var builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectInput(input.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());
    builder.environment().put("JAVA_OPTS", "-Xmx1g -Dglob=*");
    return builder.start();
  }

  private static Run finish(Process process) throws IOException, InterruptedException {
    return new Run(
        process.waitFor(),
        new String(process.getInputStream().readAllBytes(), UTF_8),
        new String(process.getErrorStream().readAllBytes(), UTF_8));
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
