package org.unsaddle.linalg.internal.threads;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A pool whose caller works too. A job allocates nothing, and never waits for a thread that has not
 * taken a task, so a busy machine costs parallelism and no more.
 */
public final class Workers implements AutoCloseable {
  /** Spinning this long bridges the gap between two passes, which parking and waking cannot. */
  private static final long SPIN_NANOS = 300_000;

  private static final long IDLE_NANOS = 10_000_000_000L;

  private final @Nullable Thread[] helpers;
  // Only integers: the other atomics take a new JVM milliseconds to link.
  private final AtomicInteger busy = new AtomicInteger();
  private final AtomicInteger unclaimed = new AtomicInteger();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile @Nullable Throwable failure;
  private volatile @Nullable Task job;
  private volatile int size;
  private volatile @Nullable Thread caller;
  private volatile boolean closed;

  public Workers(int threads) {
    helpers = new Thread[threads - 1];
  }

  public void run(int tasks, Task task) {
    // A job started from inside another runs on the thread that started it.
    if (tasks <= 1 || helpers.length == 0 || !busy.compareAndSet(0, 1)) {
      for (int i = 0; i < tasks; i++) {
        task.run(i, 0);
      }
      return;
    }
    Throwable thrown;
    try {
      startHelpers(Math.min(tasks - 1, helpers.length));
      job = task;
      size = tasks;
      caller = Thread.currentThread();
      unfinished.set(tasks);
      unclaimed.set(tasks);
      for (int i = 0; i < Math.min(tasks - 1, helpers.length); i++) {
        LockSupport.unpark(helpers[i]);
      }
      work(0);
      awaitHelpers();
    } finally {
      thrown = failure;
      failure = null;
      job = null;
      busy.set(0);
    }
    rethrow(thrown);
  }

  private void startHelpers(int wanted) {
    for (int i = 0; i < wanted; i++) {
      Thread helper = helpers[i];
      if (helper == null || !helper.isAlive()) {
        helper = new Helper(i + 1);
        helpers[i] = helper;
        helper.start();
      }
    }
  }

  private void work(int worker) {
    for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
      if (!unclaimed.compareAndSet(left, left - 1)) {
        continue;
      }
      // The job cannot change until this task is finished.
      Task task = job;
      try {
        if (task != null && failure == null) {
          task.run(size - left, worker);
        }
      } catch (Throwable thrown) {
        fail(thrown);
      }
      if (unfinished.decrementAndGet() == 0 && worker != 0) {
        LockSupport.unpark(caller);
      }
    }
  }

  private synchronized void fail(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    }
  }

  private void awaitHelpers() {
    long start = System.nanoTime();
    boolean interrupted = false;
    while (unfinished.get() > 0) {
      if (System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void rethrow(@Nullable Throwable thrown) {
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw new IllegalStateException(thrown);
    }
  }

  /** Ends the threads, and waits until they are gone. */
  @Override
  public void close() {
    closed = true;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
    boolean interrupted = Thread.interrupted();
    for (Thread helper : helpers) {
      while (helper != null && helper != Thread.currentThread() && helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Ends by itself when long idle, so an engine that is never closed leaks no thread. */
  private final class Helper extends Thread {
    private final int worker;

    Helper(int worker) {
      super("unsaddle-worker-" + worker);
      this.worker = worker;
      setDaemon(true);
    }

    @Override
    public void run() {
      long idleSince = System.nanoTime();
      while (!closed) {
        long idle = System.nanoTime() - idleSince;
        if (unclaimed.get() > 0) {
          work(worker);
          idleSince = System.nanoTime();
        } else if (idle < SPIN_NANOS) {
          Thread.onSpinWait();
        } else if (idle < IDLE_NANOS && !isInterrupted()) {
          LockSupport.parkNanos(Workers.this, IDLE_NANOS);
        } else {
          return;
        }
      }
    }
  }
}
