package org.unsaddle.linalg.internal.dense;

import java.lang.ref.Reference;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.memory.Memory;

/** The entries that a matrix and its views share: an array on java, else off the heap. */
final class MatrixStorage implements AutoCloseable {
  private static final double[] ZEROS = new double[1024];

  private final @Nullable Memory memory;
  private @Nullable DoubleBuffer entries;

  MatrixStorage(Backend backend, int rows, int columns) {
    int size = rows * columns;
    if (backend == Backend.JAVA) {
      memory = null;
      // Netlib's bounds checks want a whole stride after the start of a view's last row.
      entries =
          DoubleBuffer.allocate(size + Math.min(size, Math.max(rows > 1 ? columns : 0, 1 << 12)));
    } else {
      memory = Memory.allocate(size * Double.BYTES, true);
      entries = memory.bytes().asDoubleBuffer();
    }
  }

  double get(int index) {
    double value = entries().get(index);
    Reference.reachabilityFence(this);
    return value;
  }

  void set(int index, double value) {
    entries().put(index, value);
    Reference.reachabilityFence(this);
  }

  void read(int index, double[] into, int start, int length) {
    entries().get(index, into, start, length);
    Reference.reachabilityFence(this);
  }

  void write(int index, double[] from, int start, int length) {
    entries().put(index, from, start, length);
    Reference.reachabilityFence(this);
  }

  void copy(int index, MatrixStorage source, int start, int length) {
    entries().put(index, source.entries(), start, length);
    Reference.reachabilityFence(this);
    Reference.reachabilityFence(source);
  }

  void zero(int index, int length) {
    for (int done = 0; done < length; done += ZEROS.length) {
      write(index + done, ZEROS, 0, Math.min(ZEROS.length, length - done));
    }
  }

  void addSparse(int start, double factor, int[] indices, double[] values, int count) {
    DoubleBuffer target = entries();
    for (int j = 0; j < count; j++) {
      int index = start + indices[j];
      target.put(index, target.get(index) + factor * values[j]);
    }
    Reference.reachabilityFence(this);
  }

  double[] array() {
    return entries().array();
  }

  long address() {
    entries();
    if (memory == null) {
      throw new IllegalStateException("A matrix of the java back end has no address.");
    }
    return memory.address();
  }

  private DoubleBuffer entries() {
    DoubleBuffer open = entries;
    if (open == null) {
      throw new IllegalStateException("The matrix is closed.");
    }
    return open;
  }

  @Override
  public void close() {
    entries = null;
    if (memory != null) {
      memory.close();
    }
  }
}
