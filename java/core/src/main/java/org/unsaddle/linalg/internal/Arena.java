package org.unsaddle.linalg.internal;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** The memory of one engine's matrices. It keeps none of them from being collected. */
final class Arena implements AutoCloseable {
  private final Set<MatrixStorage> matrices = Collections.newSetFromMap(new WeakHashMap<>());

  synchronized MatrixStorage add(MatrixStorage storage) {
    matrices.add(storage);
    return storage;
  }

  @Override
  public synchronized void close() {
    for (MatrixStorage storage : matrices) {
      storage.close();
    }
    matrices.clear();
  }
}
