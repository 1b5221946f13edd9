package org.unsaddle.curvature.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Hessian;

/** Proves λ_min ≥ −tolerance by factoring H + tolerance·I, or finds the lowest eigenvector. */
final class CholeskyCheck {
  private static final int INVERSE_ITERATIONS = 6;

  private CholeskyCheck() {}

  /** Judges {@code matrix}, the formed {@code source}, whose product is {@code hessian}. */
  static Finding run(Matrix matrix, SymmetricOperator hessian, double tolerance, Hessian source) {
    double error = source.error();
    double[] lowest;
    try (Matrix copy = matrix.copy()) {
      for (int j = 0; j < copy.rows() && error > 0; j++) {
        copy.set(j, j, copy.get(j, j) - source.error(j));
      }
      lowest = prove(copy, tolerance);
    }
    if (lowest != null) {
      return Finding.clear(Direction.measure(hessian, lowest).curvature(), 0);
    }
    double[] vector = new double[matrix.rows()];
    Arrays.fill(vector, 1);
    double size = largestEntryOfProduct(matrix, vector);
    if (!Double.isFinite(size)) {
      return Finding.NON_FINITE;
    }
    if (isZero(matrix)) {
      return error <= tolerance ? Finding.clear(0, 0) : Finding.undecided(0);
    }
    matrix.smallestEigenpair(vector);
    Direction direction = Direction.measure(hessian, vector);
    double along = 0;
    for (int j = 0; j < vector.length; j++) {
      along += vector[j] * vector[j] * source.error(j);
    }
    return Finding.of(direction, Math.max(along, tolerance / 2));
  }

  /**
   * Returns null unless {@code matrix} + shift·I is positive definite; then, a vector of low
   * curvature, which the factor gives almost for free. The matrix is overwritten.
   */
  static double @Nullable [] prove(Matrix matrix, double shift) {
    int d = matrix.rows();
    double rounding = rounding(d);
    for (int j = 0; j < d; j++) {
      double entry = matrix.get(j, j);
      matrix.set(j, j, entry + shift - rounding * (Math.abs(entry) + Math.abs(shift)));
    }
    if (!matrix.cholesky()) {
      return null;
    }
    double[] vector = new double[d];
    Vectors.randomUnit(new SplittableRandom(d), vector);
    for (int i = 0; i < INVERSE_ITERATIONS; i++) {
      matrix.solveLower(vector);
      Vectors.normalize(vector);
      matrix.solveUpper(vector);
      Vectors.normalize(vector);
    }
    return vector;
  }

  /**
   * A computed factor is exact for a matrix within this fraction of the diagonal, so a proof gives
   * that much away first: Higham, "Accuracy and Stability of Numerical Algorithms", chapter 10.
   */
  static double rounding(int size) {
    return (size + 2.0) * size * Math.ulp(1.0);
  }

  private static double largestEntryOfProduct(Matrix matrix, double[] vector) {
    double[] product = new double[vector.length];
    matrix.symmetricMultiply(vector, product);
    return Vectors.maxAbs(product);
  }

  private static boolean isZero(Matrix matrix) {
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        if (matrix.get(i, j) != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
