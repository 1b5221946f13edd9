package org.unsaddle.model.internal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/** Small helpers for products with thin matrices. */
public final class Thin {
  private Thin() {}

  /** A column of ones, which turns sums over rows into products. The caller closes it. */
  public static Matrix ones(Engine engine, int rows) {
    double[] filled = new double[rows];
    Arrays.fill(filled, 1);
    Matrix ones = engine.matrix(rows, 1);
    ones.write(filled);
    return ones;
  }
}
