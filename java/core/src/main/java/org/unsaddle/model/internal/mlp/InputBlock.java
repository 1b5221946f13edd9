package org.unsaddle.model.internal.mlp;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.model.internal.Thin;

/** One block of rows, and its products with the first layer. For one thread. */
final class InputBlock implements AutoCloseable {
  private final RowKernels kernels;
  private final boolean sparse;
  private final Matrix allRows;
  private final Matrix allOnes;
  private Matrix panel;
  private Matrix ones;
  private int @Nullable [] batch;
  private int first;

  InputBlock(Network network) {
    int capacity = network.blockRows();
    kernels = new RowKernels(network.engine(), network.rows());
    sparse = network.isSparse();
    allRows = network.engine().matrix(capacity, sparse ? 0 : network.rows().columns());
    allOnes = Thin.ones(network.engine(), capacity);
    panel = allRows;
    ones = allOnes;
  }

  /** Takes {@code count} rows of a batch, from position {@code from} on. */
  void select(int @Nullable [] rows, int from, int count) {
    batch = rows;
    first = from;
    if (ones.rows() != count) {
      panel = allRows.rowRange(0, count);
      ones = allOnes.rowRange(0, count);
    }
    if (!sparse) {
      kernels.gather(batch, first, panel);
    }
  }

  /** The number of the row at a position in the block. */
  int row(int position) {
    return batch == null ? first + position : batch[first + position];
  }

  /** A column of ones, as tall as the block. */
  Matrix ones() {
    return ones;
  }

  /** Sets {@code out} to the rows times Wᵀ. */
  void multiply(Matrix weights, Matrix out) {
    if (sparse) {
      kernels.multiply(weights, batch, first, out);
    } else {
      out.gemm(1, panel, false, weights, true, 0);
    }
  }

  /** Sets a gradient of W to deltasᵀ times the rows, plus {@code keep} times itself. */
  void accumulate(Matrix deltas, int keep, Matrix gradient) {
    if (sparse) {
      kernels.multiplyTransposed(deltas, batch, first, keep, gradient);
    } else {
      gradient.gemm(1, deltas, true, panel, false, keep);
    }
  }

  @Override
  public void close() {
    allRows.close();
    allOnes.close();
  }
}
