package dev.outcry.tests.watch;

import static dev.outcry.tests.watch.Patience.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.tests.cluster.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A real terminal, on a tmux server of its own, that runs one Outcry command. */
final class Tmux implements AutoCloseable {
  private final Path folder;

  /** Skips the test if tmux is absent. The command's output goes to {@code pipe}, unless empty. */
  Tmux(Path folder, String pipe, Object... arguments) throws IOException {
    this.folder = folder;
    assumeTrue(!run(List.of("sh", "-c", "command -v tmux")).isBlank(), "skipped: tmux is absent");
    List<String> words = Arrays.stream(arguments).map(String::valueOf).toList();
    String command =
        Server.commandLine(List.of("-XX:TieredStopAtLevel=1"), folder, words).stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(joining(" "));
    Files.writeString(folder.resolve("outcry.sh"), "echo $$ >pid; exec " + command);
    Files.writeString(
        folder.resolve("session.sh"),
        """
        settings=$(stty -g)
        echo before
        { sh outcry.sh; echo $? >status; } %s
        [ "$(stty -g)" = "$settings" ] && echo "status $(cat status), settings kept"
        read -r line
        """
            .formatted(pipe));
    tmux("new-session", "-d", "-x", "100", "-y", "24", "-c", folder.toString(), "sh session.sh");
  }

  String screen() {
    return tmux("capture-pane", "-p");
  }

  void awaitScreen(String... inOrder) {
    eventually().untilAsserted(() -> assertThat(screen()).containsSubsequence(inOrder));
  }

  void press(String key) {
    tmux("send-keys", key);
  }

  void resize(int columns, int rows) {
    tmux("resize-window", "-x", String.valueOf(columns), "-y", String.valueOf(rows));
  }

  void terminate() throws IOException {
    long pid = Long.parseLong(Files.readString(folder.resolve("pid")).strip());
    ProcessHandle.of(pid).orElseThrow().destroy();
  }

  boolean isOnMainScreenWithCursor() {
    return tmux("display-message", "-p", "#{alternate_on} #{cursor_flag}").strip().equals("0 1");
  }

  @Override
  public void close() {
    tmux("kill-server");
  }

  private String tmux(String... arguments) {
    List<String> command =
        new ArrayList<>(List.of("tmux", "-u", "-f", "/dev/null", "-S", "socket"));
    command.addAll(List.of(arguments));
    return run(command);
  }

  private String run(List<String> command) {
    var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.matches("OUTCRY_.*|.*JAVA.*_OPTIONS"));
    try (var output = builder.start().getInputStream()) {
      return new String(output.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
