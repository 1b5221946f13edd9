package org.unsaddle.linalg.internal;

import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.InstructionSet;
import org.unsaddle.linalg.internal.backend.Selection;
import org.unsaddle.linalg.internal.dense.Arena;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.disk.FilesInUse;
import org.unsaddle.linalg.internal.threads.Task;

/**
 * A back end and its threads, for one solve. Whatever it computes has the same bits for any thread
 * count.
 */
public final class Engine implements AutoCloseable {
  private static final int MAX_THREADS = 4096;

  private final Selection selection;
  private final int threads;
  private final Arena arena;
  private final FilesInUse files = new FilesInUse();

  private Engine(Selection selection, int threads) {
    this.selection = selection;
    this.threads = threads;
    arena = new Arena(selection.backend(), threads);
  }

  /**
   * Opens a back end. Threads start when first needed.
   *
   * @param threads 0 for all cores
   * @throws IllegalArgumentException if the back end cannot load; the message says why
   */
  public static Engine open(Backend backend, int threads) {
    return new Engine(Selection.of(backend), threadCount(threads));
  }

  /** Opens the native back end on one instruction set, or throws if it cannot run here. */
  public static Engine open(InstructionSet instructionSet, int threads) {
    return new Engine(Selection.of(instructionSet), threadCount(threads));
  }

  private static int threadCount(int threads) {
    if (threads < 0 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "The thread count must be from 1 to 4096, or 0 for all cores, not " + threads + ".");
    }
    return threads == 0 ? Runtime.getRuntime().availableProcessors() : threads;
  }

  /** Starts loading a back end's libraries on another thread, so that a later open is quick. */
  public static void preload(Backend backend) {
    Selection.preload(backend);
  }

  /** Returns the back end that runs, never {@code AUTO}. */
  public Backend backend() {
    return selection.backend();
  }

  /** Returns the number of threads, the caller's included. */
  public int threads() {
    return threads;
  }

  /** Returns avx512, avx2, neon or baseline on the native back end, and portable on the others. */
  public String instructionSet() {
    return selection.instructionSet().label();
  }

  /** Returns the first argument of every native kernel: its instruction set's number. */
  public int isa() {
    if (backend() != Backend.NATIVE) {
      throw new IllegalStateException("The " + backend().label() + " back end has no C++ kernels.");
    }
    return selection.instructionSet().ordinal();
  }

  /** Returns one line that says why this back end runs. */
  public String reason() {
    return selection.reason();
  }

  /** Returns whether {@code AUTO} had to pass over a faster back end. */
  public boolean isFallback() {
    return selection.fallback();
  }

  /**
   * Runs tasks 0 to {@code tasks - 1} and waits for them. The first exception reaches the caller.
   * Called from inside a task, it runs them all on that thread, as worker 0.
   */
  public void parallel(int tasks, Task task) {
    arena.parallel(tasks, task);
  }

  /** Returns a matrix of zeros. It is freed by its own close, or at the latest by the engine's. */
  public Matrix matrix(int rows, int columns) {
    return Matrix.allocate(arena, rows, columns);
  }

  /** Returns the files whose rows this engine's kernels read in place. */
  public FilesInUse files() {
    return files;
  }

  public Arena arena() {
    return arena;
  }

  /** Ends the threads and frees the matrices. */
  @Override
  public void close() {
    arena.close();
  }
}
