package org.unsaddle.cli.internal.terminal;

import java.io.PrintStream;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Progress;

/** One line on standard error. A thread redraws it, so its clock runs during a long step too. */
public final class ProgressLine {
  private static final long REDRAW_NANOS = 125_000_000;
  private static final String ERASE = "\r\033[K";

  /** A line that wrapped could not be erased, so a narrow terminal is told to clip it. */
  private static final String CLIP = "\033[?7l";

  private static final String WRAP = "\033[?7h";

  private final PrintStream err;
  private final long began = System.nanoTime();
  private boolean enabled;
  private boolean drawn;
  private @Nullable Thread painter;
  private volatile Supplier<String> text = () -> "";

  ProgressLine(PrintStream err, boolean enabled) {
    this.err = err;
    this.enabled = enabled;
  }

  void disable() {
    enabled = false;
  }

  /** Shows what is going on, until something else is shown. */
  public synchronized void show(String activity) {
    text = () -> activity;
    if (enabled && painter == null) {
      painter = new Thread(this::paint, "unsaddle-progress");
      painter.setDaemon(true);
      painter.start();
    }
  }

  /** Shows that a file is being read; the result takes the fraction that is done. */
  public DoubleConsumer loading(String file) {
    String name = file.substring(file.lastIndexOf('/') + 1).replaceAll("\\p{Cntrl}", "?");
    show("reading " + name);
    return fraction ->
        text = () -> String.format(Locale.ROOT, "reading %s  %.0f%%", name, 100 * fraction);
  }

  /** Returns {@code options} with a listener that feeds the line, if it is drawn at all. */
  public Options watch(Options options, String prefix) {
    if (!enabled) {
      return options;
    }
    show(prefix + "starting");
    return options.withListener(progress -> text = () -> prefix + describe(progress));
  }

  /** Erases the line. */
  public synchronized void clear() {
    painter = null;
    erase();
  }

  synchronized void printAbove(String line) {
    erase();
    err.println(line);
  }

  private static String describe(Progress progress) {
    return String.format(
        Locale.ROOT,
        "%s  f %s  |g| %s  %.1f passes  %s",
        progress.isCertifying() ? "certifying" : "solving",
        figure("%.7g", progress.value()),
        figure("%.1e", progress.gradientNorm()),
        progress.passes(),
        TextTable.count(progress.escapes(), "escape", "escapes"));
  }

  private static String figure(String pattern, double value) {
    return Double.isNaN(value) ? "?" : String.format(Locale.ROOT, pattern, value);
  }

  private void paint() {
    do {
      LockSupport.parkNanos(REDRAW_NANOS);
    } while (draw());
  }

  private synchronized boolean draw() {
    if (painter != Thread.currentThread()) {
      return false;
    }
    double seconds = (System.nanoTime() - began) * 1e-9;
    err.print(ERASE + CLIP + String.format(Locale.ROOT, "%5.1f s  ", seconds) + text.get() + WRAP);
    err.flush();
    drawn = true;
    return true;
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
      drawn = false;
    }
  }
}
