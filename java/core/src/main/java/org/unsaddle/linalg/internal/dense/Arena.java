package org.unsaddle.linalg.internal.dense;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.linalg.internal.threads.Workers;

/** What one engine's matrices share: a BLAS, threads and a lifetime. */
public final class Arena implements AutoCloseable {
  private final Backend backend;
  private final Workers workers;

  /** Weak, so that a matrix that nobody closes can still be collected. */
  private final Set<MatrixStorage> matrices = Collections.newSetFromMap(new WeakHashMap<>());

  private volatile boolean closed;

  public Arena(Backend backend, int threads) {
    this.backend = backend;
    workers = new Workers(threads);
  }

  public Blas blas() {
    return backend == Backend.JAVA ? JavaBlas.INSTANCE : OpenBlas.INSTANCE;
  }

  public void parallel(int tasks, Task task) {
    requireOpen();
    workers.run(tasks, task);
  }

  MatrixStorage allocate(int rows, int columns) {
    requireOpen();
    MatrixStorage storage = new MatrixStorage(backend, rows, columns);
    synchronized (matrices) {
      matrices.add(storage);
    }
    return storage;
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The engine is closed.");
    }
  }

  @Override
  public void close() {
    closed = true;
    workers.close();
    synchronized (matrices) {
      matrices.forEach(MatrixStorage::close);
      matrices.clear();
    }
  }
}
