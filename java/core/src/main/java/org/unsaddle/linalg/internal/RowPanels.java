package org.unsaddle.linalg.internal;

import org.jspecify.annotations.Nullable;

/** Unchecked products of rows with thin matrices. */
final class RowPanels {
  private static final int PANEL_ENTRIES = 1 << 19;

  private final Engine engine;
  private final RowMatrix rows;

  RowPanels(Engine engine, RowMatrix rows) {
    this.engine = engine;
    this.rows = rows;
  }

  void gather(int @Nullable [] batch, int first, double @Nullable [] factors, Matrix out) {
    RowReader reader = rows.reader();
    double[] row = new double[rows.columns()];
    for (int i = 0; i < out.rows(); i++) {
      reader.readDense(batch == null ? first + i : batch[first + i], row);
      if (factors != null) {
        Loops.scale(factors[first + i], row, row.length);
      }
      out.writeRow(i, row, 0);
    }
  }

  void multiply(Matrix u, int @Nullable [] batch, int first, Matrix out) {
    try (Matrix panel = panel(out.rows())) {
      for (int done = 0; done < out.rows(); done += panel.rows()) {
        Matrix part = panel.rowRange(0, Math.min(panel.rows(), out.rows() - done));
        gather(batch, first + done, null, part);
        out.rowRange(done, part.rows()).gemm(1, part, false, u, false, 0);
      }
    }
  }

  void addTransposed(Matrix z, int @Nullable [] batch, int first, Matrix out) {
    try (Matrix panel = panel(z.rows())) {
      for (int done = 0; done < z.rows(); done += panel.rows()) {
        Matrix part = panel.rowRange(0, Math.min(panel.rows(), z.rows() - done));
        gather(batch, first + done, null, part);
        out.gemm(1, part, true, z.rowRange(done, part.rows()), false, 1);
      }
    }
  }

  Matrix panel(int count) {
    int height = Math.min(count, PANEL_ENTRIES / Math.max(1, rows.columns()));
    return engine.matrix(Math.max(1, height), rows.columns());
  }
}
