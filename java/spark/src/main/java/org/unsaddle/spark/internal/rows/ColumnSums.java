package org.unsaddle.spark.internal.rows;

import java.util.Arrays;

/** The sum of each column. */
record ColumnSums(int length) implements Summand {
  @Override
  public double[] sum(Part part, double[][] vectors) {
    double[] ones = new double[part.count()];
    Arrays.fill(ones, 1);
    double[] sums = new double[length];
    part.kernels().multiplyTransposed(ones, false, part.batch(), ones.length, sums);
    return sums;
  }
}
