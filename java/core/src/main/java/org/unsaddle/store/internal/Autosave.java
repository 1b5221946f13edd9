package org.unsaddle.store.internal;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Saves again and again on a thread of its own, so that a slow disk never holds up the solver. */
final class Autosave implements AutoCloseable {
  private static final long SHORTEST_PAUSE = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(5);

  /** A pause lasts this many times as long as the save before it. */
  private static final int IDLE_RATIO = 50;

  private final Semaphore stop = new Semaphore(0);
  private final Semaphore stopped = new Semaphore(0);

  private Autosave() {}

  static Autosave start(Runnable save) {
    Autosave autosave = new Autosave();
    Thread thread = new Thread(() -> autosave.repeat(save), "unsaddle-checkpoints");
    thread.setDaemon(true);
    thread.start();
    return autosave;
  }

  private void repeat(Runnable save) {
    try {
      long pause = SHORTEST_PAUSE;
      while (!stop.tryAcquire(pause, TimeUnit.NANOSECONDS)) {
        long began = System.nanoTime();
        save.run();
        long took = System.nanoTime() - began;
        pause = Math.max(SHORTEST_PAUSE, Math.min(LONGEST_PAUSE, IDLE_RATIO * took));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } finally {
      stopped.release();
    }
  }

  /** Waits for a save that is under way. */
  @Override
  public void close() {
    stop.release();
    stopped.acquireUninterruptibly();
  }
}
