package org.unsaddle.cli.internal.terminal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop. While it is open, the process stays until the
 * command has saved and printed its result, and exits with the command's status.
 */
public final class Interruption implements AutoCloseable {
  /** A run that is stuck for this long is given up; its last checkpoint stays. */
  private static final long PATIENCE_SECONDS = 60;

  private static final CountDownLatch FINISHED = new CountDownLatch(1);
  private static volatile int status = Exit.NOT_CERTIFIED;

  private final Thread hook = new Thread(this::stop, "unsaddle-interruption");
  private volatile boolean requested;
  private @Nullable Runnable lastWords;

  private Interruption(@Nullable Runnable lastWords) {
    this.lastWords = lastWords;
  }

  /** Starts to watch for signals. */
  public static Interruption watch() {
    return new Interruption(null).install();
  }

  /** The same, but until {@link #beginWork} a signal runs {@code lastWords} and exits at once. */
  public static Interruption watchLoading(Runnable lastWords) {
    return new Interruption(lastWords).install();
  }

  public static void exit(int exitStatus) {
    status = exitStatus;
    FINISHED.countDown();
    System.exit(exitStatus);
  }

  /** Whether a signal has come. */
  public boolean isRequested() {
    return requested;
  }

  /** From now on there is something to save. */
  public synchronized void beginWork() {
    lastWords = null;
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and waits for the exit status.
    }
  }

  private Interruption install() {
    Runtime.getRuntime().addShutdownHook(hook);
    return this;
  }

  private void stop() {
    requested = true;
    synchronized (this) {
      if (lastWords != null) {
        lastWords.run();
        Runtime.getRuntime().halt(Exit.NOT_CERTIFIED);
      }
    }
    try {
      FINISHED.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(status);
  }
}
