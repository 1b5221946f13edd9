package org.unsaddle.model.internal.mlp;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.Activation;
import org.unsaddle.model.internal.Costs;

/** A network's shape and input rows on one engine. */
record Network(Engine engine, RowMatrix rows, LayerSizes shape, Activations activation) {
  /** Above this share of non-zeros, a dense product beats a sparse one. */
  private static final double SPARSE_SHARE = 0.1;

  private static final int BLOCK_ENTRIES = 1 << 18;
  private static final int MOST_BLOCK_ROWS = 256;

  Network(Engine engine, RowMatrix rows, LayerSizes shape, Activation activation) {
    this(engine, rows, shape, Activations.valueOf(activation.name()));
  }

  /** Whether the first layer works on the non-zeros alone, and so holds its W transposed. */
  boolean isSparse() {
    return rows.isSparse()
        && (Costs.rowEntries(rows) < SPARSE_SHARE * shape.inputs(0)
            || rows.columns() < shape.inputs(0));
  }

  int dimension() {
    return (int) shape.unknowns();
  }

  /** The most rows that go through the layers together. */
  int blockRows() {
    long width = shape.units() + (isSparse() ? 0L : shape.inputs(0));
    return (int)
        Math.max(
            1,
            Math.min(
                MOST_BLOCK_ROWS, Math.max(BLOCK_ENTRIES / width, Math.min(32, (1 << 24) / width))));
  }

  /** The multiply-adds of one row on its way forward. */
  double rowWork() {
    double skipped = isSparse() ? shape.inputs(0) - 4 * Costs.rowEntries(rows) : 0;
    return shape.unknowns() - skipped * shape.outputs(0);
  }
}
