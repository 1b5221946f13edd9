package org.unsaddle.spark.internal.model;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/** The triangle of Σ(a − m)(a − m)ᵀ over all rows a, where m is the first vector. */
record ScatterMatrix(int columns) implements Summand {
  /** Subtracting the mean afterwards, which keeps rows sparse, may cost four digits and no more. */
  private static final double LARGEST_CANCELLATION = 1e4;

  private static final int PANEL_ROWS = 256;

  @Override
  public int length() {
    return Triangles.size(columns);
  }

  @Override
  public double[] sum(Part part, double[][] vectors) {
    double[] triangle = new double[length()];
    try (Matrix sum = part.engine().matrix(columns, columns)) {
      part.kernels().gram(null, false, null, part.count(), sum);
      double squares = trace(sum);
      subtractMean(part, vectors[0], sum);
      if (!(squares <= LARGEST_CANCELLATION * trace(sum))) {
        sum.zero();
        addCentredRows(part, vectors[0], sum);
      }
      Triangles.pack(sum, triangle, 0);
    }
    return triangle;
  }

  private void subtractMean(Part part, double[] mean, Matrix gram) {
    double[] own = new double[columns];
    part.kernels().columnMeans(own);
    try (Matrix row = part.engine().matrix(1, columns)) {
      row.write(own);
      gram.syrk(-part.count(), row, true, 1);
      Vectors.axpy(-1, mean, own);
      row.write(own);
      gram.syrk(part.count(), row, true, 1);
    }
  }

  private void addCentredRows(Part part, double[] mean, Matrix sum) {
    RowReader reader = new RowReader(part.kernels().rows());
    double[] row = new double[columns];
    try (Matrix panel = part.engine().matrix(PANEL_ROWS, columns)) {
      for (int first = 0; first < part.count(); first += PANEL_ROWS) {
        int height = Math.min(PANEL_ROWS, part.count() - first);
        for (int i = 0; i < height; i++) {
          reader.readDense(first + i, row);
          Vectors.axpy(-1, mean, row);
          panel.writeRow(i, row, 0);
        }
        sum.syrk(1, panel.rowRange(0, height), true, 1);
      }
    }
  }

  private double trace(Matrix matrix) {
    double trace = 0;
    for (int j = 0; j < columns; j++) {
      trace += matrix.get(j, j);
    }
    return trace;
  }
}
