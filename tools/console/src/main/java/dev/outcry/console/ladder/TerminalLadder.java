package dev.outcry.console.ladder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.Display;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;
import org.jline.utils.Signals;

/** The ladder on a terminal's alternate screen. Closing it puts the terminal back as it was. */
public final class TerminalLadder implements AutoCloseable {
  /** The longest that a signal waits to be noticed. */
  private static final long POLL_MS = 50;

  /** Q, Ctrl-C and Ctrl-D. */
  private static final String QUIT_KEYS = "qQ\003\004";

  private static final int CTRL_L = 12;

  private final Terminal terminal;
  private final Attributes original;
  private final Map<String, Object> formerHandlers = new HashMap<>();
  private final AtomicBoolean needsRepaint = new AtomicBoolean(true);
  private volatile boolean quitting;

  private TerminalLadder(Terminal terminal) {
    this.terminal = terminal;
    // Left to the JVM, these would run JLine's shutdown hook while a frame is being drawn.
    for (String signal : List.of("INT", "TERM", "HUP")) {
      formerHandlers.put(signal, Signals.register(signal, () -> quitting = true));
    }
    for (String signal : List.of("WINCH", "CONT")) {
      formerHandlers.put(signal, Signals.register(signal, () -> needsRepaint.set(true)));
    }
    original = terminal.enterRawMode();
    Attributes raw = terminal.getAttributes();
    // Turns off Ctrl-Z, which would return to the shell with the alternate screen still showing.
    raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
    terminal.setAttributes(raw);
    terminal.puts(Capability.enter_ca_mode);
    terminal.puts(Capability.cursor_invisible);
  }

  /** Takes over the terminal, if standard input and output are one that can move its cursor. */
  public static Optional<TerminalLadder> open() throws IOException {
    Terminal terminal =
        TerminalBuilder.builder()
            .system(true)
            .systemOutput(TerminalBuilder.SystemOutput.SysOut)
            .dumb(true)
            .nativeSignals(false)
            .graphemeCluster(false)
            .encoding(UTF_8)
            .stdoutEncoding(UTF_8)
            .build();
    if (terminal.getStringCapability(Capability.cursor_address) == null) {
      terminal.close();
      return Optional.empty();
    }
    return Optional.of(new TerminalLadder(terminal));
  }

  /** Draws up to {@code depth} levels a side, until the user quits or a signal says to stop. */
  public void show(LadderSource source, int depth, Duration refresh) throws IOException {
    var renderer = new LadderRenderer();
    var display = new Display(terminal, true);
    Size size = size();
    long dueNs = System.nanoTime();
    while (!quitting) {
      if (needsRepaint.getAndSet(false)) {
        size = size();
        display = new Display(terminal, true);
        display.resize(size);
        terminal.puts(Capability.clear_screen);
        dueNs = System.nanoTime();
      }
      if (System.nanoTime() - dueNs >= 0) {
        dueNs = System.nanoTime() + refresh.toNanos();
        LadderFrame frame = source.frame(Math.min(depth, size.getRows()));
        // Writing the last column would make some terminals wrap or scroll.
        int width = Math.max(1, size.getColumns() - 1);
        display.update(
            new ArrayList<>(renderer.screen(frame, Instant.now(), depth, width, size.getRows())),
            0);
        terminal.flush();
      }
      long waitMs = Duration.ofNanos(dueNs - System.nanoTime()).toMillis();
      onKey(terminal.reader().read(Math.max(1, Math.min(POLL_MS, waitMs))));
    }
  }

  private void onKey(int key) {
    if (key == NonBlockingReader.EOF || QUIT_KEYS.indexOf(key) >= 0) {
      quitting = true;
    } else if (key == CTRL_L) {
      needsRepaint.set(true);
    }
  }

  /** A serial line, or a container's new terminal, reports no size. */
  private Size size() {
    Size size = terminal.getSize();
    return size.getColumns() > 0 && size.getRows() > 0 ? size : Size.of(80, 24);
  }

  @Override
  public void close() throws IOException {
    try (terminal) {
      terminal.puts(Capability.cursor_normal);
      terminal.puts(Capability.exit_ca_mode);
      terminal.flush();
      terminal.setAttributes(original);
    } finally {
      formerHandlers.forEach(Signals::unregister);
    }
  }
}
