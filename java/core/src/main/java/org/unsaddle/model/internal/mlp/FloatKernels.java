package org.unsaddle.model.internal.mlp;

import java.util.Objects;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.jni.FloatBindings;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.internal.AdamState;

/**
 * Checked calls of the native float32 kernels, on the calling thread. Each works on rows {@code
 * from} up to {@code to} of its target, and gives a row the same bits in any such range.
 */
record FloatKernels(int isa) {
  /** As kFloatStrip in native/src/float_kernels.h. */
  static final int STRIP = 16;

  /** What a product does with its target. Numbered as in native/src/float_kernels.h. */
  enum Into {
    SET,
    ADD,
    TIMES
  }

  /** A matrix by rows, with room for whole strips. */
  record Panel(int rows, int stride, float[] entries) {
    static Panel of(int rows, int columns) {
      // An odd number of cache lines keeps a column's entries out of each other's cache sets.
      int stride = (stripsFor(columns) | 1) * STRIP;
      return new Panel(rows, stride, new float[Math.multiplyExact(rows, stride)]);
    }

    private void require(int from, int to, int columns) {
      Objects.checkFromToIndex(from, to, rows);
      Objects.checkFromToIndex(0, columns, stride);
    }
  }

  /** Matrices of one shape, one after the other, each in strips of {@link #STRIP} columns. */
  record Strips(int rows, int strips, float[] entries) {
    static Strips of(int rows, int columns, int copies) {
      int strips = stripsFor(columns);
      return new Strips(
          rows, strips, new float[Math.toIntExact((long) copies * rows * strips * STRIP)]);
    }

    int index(int copy, int row, int column) {
      return ((copy * strips + column / STRIP) * rows + row) * STRIP + column % STRIP;
    }
  }

  static int stripsFor(int columns) {
    return (columns + STRIP - 1) / STRIP;
  }

  /** Writes the batch's rows. */
  void gather(RowMatrix rows, int[] batch, int from, int to, Panel out) {
    out.require(from, to, rows.columns());
    Checks.batch(batch, from, to - from, rows.rows());
    rows.acquire();
    try {
      FloatBindings.gather(isa, rows.table(), batch, from, to, out.entries, out.stride);
    } finally {
      rows.release();
    }
  }

  /** Multiplies the first columns of a by the first matrix of b. */
  void multiply(Panel a, Strips b, int from, int to, Into into, Panel out) {
    a.require(from, to, b.rows);
    out.require(from, to, b.strips * STRIP);
    FloatBindings.multiply(
        isa,
        into.ordinal(),
        from,
        to,
        b.rows,
        b.strips,
        a.entries,
        a.stride,
        b.entries,
        out.entries,
        out.stride);
  }

  /**
   * Replaces the strips that hold {@code width} sums by their activations, and writes the slopes.
   */
  void activate(Activations kind, int from, int to, int width, Panel values, Panel slopes) {
    int strips = stripsFor(width);
    values.require(from, to, strips * STRIP);
    slopes.require(from, to, values.stride);
    values.require(from, to, slopes.stride);
    FloatBindings.activate(
        isa,
        kind == Activations.SOFTPLUS,
        from,
        to,
        strips,
        values.entries,
        slopes.entries,
        values.stride);
  }

  /**
   * Takes Adam's step on the gradient aᵀ·deltas + l2·W, summed over {@code count} rows.
   *
   * @param state W, the two moments and the average
   */
  void adam(
      Panel a,
      Panel deltas,
      int count,
      double l2,
      double step,
      double averaging,
      int from,
      int to,
      Strips state) {
    a.require(0, count, state.rows);
    deltas.require(0, count, state.strips * STRIP);
    Objects.checkFromToIndex(from, to, state.rows);
    Objects.checkFromToIndex(0, state.index(4, 0, 0), state.entries.length);
    FloatBindings.adam(
        isa,
        from,
        to,
        state.rows,
        state.strips,
        count,
        a.entries,
        a.stride,
        deltas.entries,
        deltas.stride,
        (float) l2,
        (float) AdamState.MOMENTUM,
        (float) AdamState.MEMORY,
        (float) step,
        (float) averaging,
        state.entries);
  }
}
