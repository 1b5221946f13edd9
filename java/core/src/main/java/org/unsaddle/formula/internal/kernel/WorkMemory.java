package org.unsaddle.formula.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Refusal;

/**
 * All the memory of one oracle, as one run of doubles: off the heap for the native kernels, and an
 * array for the portable ones. It grows only while programs are planned.
 */
public class WorkMemory implements AutoCloseable {
  private final Engine engine;
  private int reserved;
  private int capacity;
  private double[] array = new double[0];
  private @Nullable Matrix matrix;

  WorkMemory(Engine engine) {
    this.engine = engine;
    matrix = engine.backend() == Backend.NATIVE ? engine.matrix(1, 0) : null;
  }

  /** The back end and its threads. */
  public Engine engine() {
    return engine;
  }

  /** Sets entries aside from the start of a cache line, and returns their offset. */
  public int reserve(long entries) {
    int offset = reserved;
    long end = offset + (entries + 7) / 8 * 8;
    if (end > Matrix.MAX_ENTRIES) {
      throw new Refusal(
          "The formula needs "
              + (end >> 17)
              + " MiB of working memory; the limit is 2 GiB. Write its largest matrices with"
              + " Expr.data or gather, whose rows are computed a block at a time.");
    }
    reserved = (int) end;
    return offset;
  }

  /** Makes what has been reserved usable, and keeps the contents. */
  public void allocate() {
    if (capacity == reserved) {
      return;
    }
    Matrix old = matrix;
    if (old == null) {
      array = Arrays.copyOf(array, reserved);
    } else {
      try (old) {
        matrix = engine.matrix(1, reserved);
        matrix.block(0, 0, 1, capacity).copyFrom(old);
      }
    }
    capacity = reserved;
  }

  /** Copies entries out. */
  public void read(int offset, double[] into, int start, int length) {
    if (matrix == null) {
      System.arraycopy(array, offset, into, start, length);
    } else {
      matrix.readPart(offset, into, start, length);
    }
  }

  /** Copies entries in. */
  public void write(int offset, double[] from, int start, int length) {
    if (matrix == null) {
      System.arraycopy(from, start, array, offset, length);
    } else {
      matrix.writePart(offset, from, start, length);
    }
  }

  double[] array() {
    return array;
  }

  Matrix matrix() {
    if (matrix == null) {
      throw new IllegalStateException("A portable workspace is an array.");
    }
    return matrix;
  }

  @Override
  public void close() {
    if (matrix != null) {
      matrix.close();
    }
  }
}
