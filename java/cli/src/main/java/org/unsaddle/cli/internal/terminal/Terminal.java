package org.unsaddle.cli.internal.terminal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.unsaddle.store.internal.Faults;

/** Standard output, for results, and standard error, for all else. Both are UTF-8. */
public final class Terminal {
  private static final int FILE_TYPE = 0xf000;
  private static final int PIPE = 0x1000;

  private final OutputStream out;
  private final ProgressLine progress;
  private final Set<String> told = ConcurrentHashMap.newKeySet();
  private boolean quiet;
  private boolean readerLeft;

  /**
   * A terminal on these streams; if {@code interactive}, it draws a progress line on the second.
   */
  public Terminal(OutputStream out, OutputStream err, boolean interactive) {
    this.out = out;
    progress = new ProgressLine(new PrintStream(err, true, StandardCharsets.UTF_8), interactive);
  }

  public static Terminal standard() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        !"dumb".equals(System.getenv("TERM")) && isErrorATerminal());
  }

  private static boolean isErrorATerminal() {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return System.console() != null;
    }
  }

  public void setQuiet(boolean quiet) {
    this.quiet = quiet;
    if (quiet) {
      progress.disable();
    }
  }

  /** The progress line. It draws nothing in a pipe or under {@code --quiet}. */
  public ProgressLine progress() {
    return progress;
  }

  /** Writes results as they are. Once the reader of a pipe has left, it does nothing. */
  public void print(String text) throws IOException {
    progress.clear();
    try {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException failure) {
      if (!isClosedPipe(failure)) {
        throw new IOException("cannot write the output: " + Faults.reason(failure), failure);
      }
      readerLeft = true;
    }
  }

  public boolean hasReader() {
    return !readerLeft;
  }

  /** Tells the user one line, once. */
  public void note(String line) {
    if (!quiet && told.add(line)) {
      progress.printAbove("unsaddle: " + Printable.line(line));
    }
  }

  /** Warns the user, in one line. */
  public void warn(String line) {
    note("warning: " + line);
  }

  /** Reports an error, even under {@code --quiet}. */
  public void error(String message) {
    progress.clear();
    progress.printAbove(
        "unsaddle: " + Printable.lines(message.replace(System.lineSeparator(), "\n")));
  }

  private static boolean isClosedPipe(IOException failure) {
    if (String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
      return true;
    }
    // The system's message may be in any language.
    try {
      return ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE) == PIPE;
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }
}
