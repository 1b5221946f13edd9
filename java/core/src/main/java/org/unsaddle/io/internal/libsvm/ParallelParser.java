package org.unsaddle.io.internal.libsvm;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Source;

/** Parses blocks of lines on several threads, and hands their rows to the caller in order. */
final class ParallelParser implements AutoCloseable {
  /** One thread reads and stores, and cannot keep up with more than these. */
  private static final int MOST_WORKERS = 4;

  /** A file that ends within so many blocks starts no threads. */
  private static final int SERIAL_BLOCKS = 8;

  private final Source source;
  private final char decimalMark;
  private final int workers;
  private final Deque<Job> jobs = new ArrayDeque<>();
  private final Deque<LibsvmBlock> idle = new ArrayDeque<>();
  private final SparseRow row = new SparseRow();
  private @Nullable ExecutorService pool;

  ParallelParser(Source source, char decimalMark) {
    this.source = source;
    this.decimalMark = decimalMark;
    int asked = source.settings().threads;
    int threads = asked == 0 ? Runtime.getRuntime().availableProcessors() : asked;
    workers = Math.min(MOST_WORKERS, threads - 1);
  }

  /** Calls the action, on this thread, for every row up to the first fault. */
  void forEachRow(LibsvmBlock.RowAction action) throws IOException {
    Lines lines = new Lines(source);
    for (long count = 0; ; count++) {
      LibsvmBlock block = idle.isEmpty() ? new LibsvmBlock(decimalMark) : idle.pop();
      if (!block.fill(lines)) {
        break;
      }
      boolean shared = workers > 0 && count >= SERIAL_BLOCKS && !block.isHuge();
      Job job = new Job(block);
      jobs.add(job);
      if (shared) {
        pool().execute(job);
      }
      drainTo(shared ? 2 * workers + 2 : 0, action);
    }
    drainTo(0, action);
  }

  private void drainTo(int size, LibsvmBlock.RowAction action) {
    while (jobs.size() > size) {
      Job oldest = jobs.remove();
      oldest.run();
      // A worker may have it; rather than wait, take what the workers will reach last.
      Iterator<Job> newest = jobs.descendingIterator();
      while (!oldest.done.isDone() && newest.hasNext()) {
        newest.next().run();
      }
      LibsvmBlock block = oldest.await();
      block.forEachRow(row, action);
      String fault = block.fault();
      if (fault != null) {
        throw source.error(block.faultLine(), fault);
      }
      idle.push(block);
    }
  }

  private ExecutorService pool() {
    if (pool == null) {
      pool =
          Executors.newFixedThreadPool(
              workers,
              task -> {
                Thread thread = new Thread(task, "unsaddle-reader");
                thread.setDaemon(true);
                return thread;
              });
    }
    return pool;
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdownNow();
    }
  }

  /** The parsing of one block, by whichever thread comes first. */
  private static final class Job implements Runnable {
    private final LibsvmBlock block;
    private final AtomicBoolean taken = new AtomicBoolean();
    private final CompletableFuture<LibsvmBlock> done = new CompletableFuture<>();

    Job(LibsvmBlock block) {
      this.block = block;
    }

    @Override
    public void run() {
      if (taken.compareAndSet(false, true)) {
        try {
          block.parse();
          done.complete(block);
        } catch (RuntimeException | Error e) {
          done.completeExceptionally(e);
        }
      }
    }

    LibsvmBlock await() {
      try {
        return done.join();
      } catch (CompletionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e;
      }
    }
  }
}
