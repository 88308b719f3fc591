package dev.outcry.tests.cluster;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A build of Outcry. */
public interface Program {
  /** Returns the command line that runs it, with its temporary files in a scratch folder. */
  List<String> commandLine(List<String> jvmOptions, Path scratch, List<String> arguments);

  /**
   * Returns a checkout's build as its launcher starts it, and builds it first if need be. It stays
   * the same build, whereas the launcher would make another if a source changed during a drill.
   */
  static Program launchedFrom(Path checkout) {
    String settings =
        Shell.run(
            "JAVA_OPTS=-XshowSettings:properties %s --version"
                .formatted(Shell.quote(checkout.resolve("outcry"))));
    String jar =
        Pattern.compile("java\\.class\\.path = (.*)")
            .matcher(settings)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    return (jvmOptions, scratch, arguments) -> {
      List<String> command =
          new ArrayList<>(
              Run.words(
                  "env",
                  "JAVA_OPTS=-Djava.io.tmpdir=" + scratch + " " + String.join(" ", jvmOptions),
                  "sh",
                  "-c",
                  ". \"$1\"; shift; find_java; exec_outcry \"$@\"",
                  "outcry",
                  checkout.resolve("tools/cli/src/main/sh/jvm.sh"),
                  checkout.resolve("config/jvm.options"),
                  jar));
      command.addAll(arguments);
      return command;
    };
  }
}
