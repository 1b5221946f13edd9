package org.unsaddle.problem.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/** The derivatives of m residuals in d unknowns, at one point. */
public interface Jacobian {
  /** The number of residuals. */
  int rows();

  /** The number of unknowns. */
  int columns();

  /** Writes Jv. */
  void multiply(double[] v, double[] out);

  /** Writes Jᵀu. */
  void multiplyTransposed(double[] u, double[] out);

  /** Whether the entries are in memory, so that a product evaluates nothing. */
  default boolean isStored() {
    return false;
  }

  /** A new array with column j. */
  default double[] column(int j) {
    double[] unit = new double[columns()];
    double[] column = new double[rows()];
    unit[j] = 1;
    multiply(unit, column);
    return column;
  }

  /** The columns' norms. From products they are estimates: (Jᵀu)² has their squares as its mean. */
  default double[] norms() {
    int samples = 8;
    RandomGenerator random = new SplittableRandom(columns());
    double[] u = new double[rows()];
    double[] product = new double[columns()];
    double[] norms = new double[columns()];
    for (int sample = 0; sample < samples; sample++) {
      Arrays.setAll(u, i -> random.nextGaussian() / Math.sqrt(samples));
      multiplyTransposed(u, product);
      Arrays.setAll(norms, j -> Math.hypot(norms[j], product[j]));
    }
    return norms;
  }

  /** An estimate of the norm of column j's error: 0 if it is exact. */
  default double error(int j) {
    return 0;
  }

  /** A Jacobian that is known by its two products. */
  static Jacobian of(
      int rows,
      int columns,
      BiConsumer<double[], double[]> product,
      BiConsumer<double[], double[]> transposedProduct) {
    return new Jacobian() {
      @Override
      public int rows() {
        return rows;
      }

      @Override
      public int columns() {
        return columns;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        product.accept(v, out);
      }

      @Override
      public void multiplyTransposed(double[] u, double[] out) {
        transposedProduct.accept(u, out);
      }
    };
  }
}
