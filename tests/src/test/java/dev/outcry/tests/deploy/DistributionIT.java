package dev.outcry.tests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.deploy.Programs.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DistributionIT {
  /** What a JRE has: no compiler, and no other tool of the JDK. */
  private static final String JRE_MODULES =
      "java.se,jdk.charsets,jdk.httpserver,jdk.management,jdk.net,jdk.unsupported";

  @Test
  void unpackedElsewhereItRunsTheDemoWithNoCompilerOrMaven(@TempDir Path temporary)
      throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("my folder"));
    try (var programs = new Programs(folder)) {
      Path home = programs.unpackDistribution();
      assertThat(home.resolve("LICENSE")).isNotEmptyFile();
      assertThat(home.resolve("proto/outcry/v1/trading.proto")).isNotEmptyFile();
      try (var jar = new JarFile(home.resolve("lib/outcry.jar").toFile())) {
        assertThat(jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "))
            .allSatisfy(name -> assertThat(home.resolve("lib").resolve(name)).exists());
      }

      Path bin = Files.createDirectory(folder.resolve("bin"));
      for (String tool : List.of("readlink", "sed")) {
        String script = "#!/bin/sh\nexec '%s' \"$@\"".formatted(Programs.onPath(tool).get());
        assertThat(Files.writeString(bin.resolve(tool), script).toFile().setExecutable(true))
            .isTrue();
      }
      Path outcry = Files.createSymbolicLink(bin.resolve("outcry"), home.resolve("bin/outcry"));
      String options =
          "--limit-modules=%s -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=%s"
              .formatted(JRE_MODULES, temporary);
      // Unlike the other tests' JVMs, these verify the classes that they load.
      var environment =
          Map.of("PATH", bin.toString(), "JAVA_OPTS", options, "JDK_JAVA_OPTIONS", "");
      Program demo =
          programs.start(
              environment,
              List.of(outcry, "demo", "--port", 0, "--kafka-port", 0, "--http-port", 0));

      var buy = List.of(outcry, "buy", "ACME", 1, "--market", "--server", demo.grpc());
      assertThat(programs.start(environment, buy).awaitExit().lines())
          .contains("filled: 1 filled, 0 open");
      demo.process().destroy();
      assertThat(demo.awaitExit().status()).isZero();
    }
  }
}
