package org.unsaddle.linalg.internal;

import java.lang.ref.Reference;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;

/** The entries that a matrix and its views share: an array on java, else off the heap. */
final class MatrixStorage implements AutoCloseable {
  private static final double[] ZEROS = new double[1024];

  private final @Nullable Memory memory;
  private @Nullable DoubleBuffer entries;

  MatrixStorage(Engine engine, int size) {
    if (engine.backend() == Backend.JAVA) {
      memory = null;
      entries = DoubleBuffer.allocate(size);
    } else {
      memory = engine.arena().add(Memory.allocate(size * Double.BYTES, true));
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

  double[] array() {
    return entries().array();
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
