package org.unsaddle.spark.internal.rows;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/** Symmetric matrices travel as their lower triangles, row after row. */
public final class Triangles {
  private Triangles() {}

  /** The number of entries in the triangle of a matrix of this order. */
  public static int size(int order) {
    return order * (order + 1) / 2;
  }

  /** Writes the triangle from {@code into[start]} on. */
  public static void pack(Matrix matrix, double[] into, int start) {
    double[] row = new double[matrix.columns()];
    for (int i = 0; i < row.length; i++) {
      matrix.readRow(i, row, 0);
      System.arraycopy(row, 0, into, start + size(i), i + 1);
    }
  }

  /** A new matrix with this lower triangle. */
  public static Matrix unpack(double[] triangle, int order, Engine engine) {
    Matrix matrix = engine.matrix(order, order);
    double[] row = new double[order];
    for (int i = 0; i < order; i++) {
      System.arraycopy(triangle, size(i), row, 0, i + 1);
      matrix.writeRow(i, row, 0);
    }
    return matrix;
  }
}
