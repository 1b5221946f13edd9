package org.unsaddle.linalg.internal.dense;

/**
 * BLAS and LAPACK on one thread. Callers have checked every shape, and none is empty. A row-major
 * lower triangle is LAPACK's column-major upper one.
 */
public interface Blas {
  /** Bisection is most accurate with this tolerance. */
  double BISECTION_TOLERANCE = 2 * Double.MIN_NORMAL;

  /** c = alpha op(a) op(b) + beta c. */
  void gemm(
      double alpha,
      MatrixView a,
      boolean transposeA,
      MatrixView b,
      boolean transposeB,
      double beta,
      MatrixView c);

  /** The lower triangle of c = alpha op(a) op(a)' + beta c. */
  void syrk(double alpha, MatrixView a, boolean transpose, double beta, MatrixView c);

  /** a = factor a, for a factor other than 0. */
  void scale(double factor, MatrixView a);

  /** out += op(a) x. */
  void gemv(MatrixView a, boolean transpose, double[] x, double[] out);

  /** out += a x, from the lower triangle. */
  void symv(MatrixView a, double[] x, double[] out);

  /** x = inverse(op(lower)) x. */
  void trsv(MatrixView lower, boolean transpose, double[] x);

  /** b = b inverse(lower'). */
  void trsm(MatrixView lower, MatrixView b);

  /** Cholesky's factorisation in place; false if a pivot is not positive. */
  boolean potrf(MatrixView a);

  /** Returns the eigenvalues in ascending order, and leaves the eigenvectors in the rows. */
  double[] eigen(MatrixView a);

  /** Returns the smallest eigenvalue, and destroys the matrix. */
  double smallestEigenpair(MatrixView a, double[] vector);

  /** Returns a power of two near this size. Inverse iteration fails on entries far from 1. */
  static double unit(double size) {
    return Math.scalb(1.0, Math.getExponent(Math.max(size, Double.MIN_NORMAL)));
  }

  /** Throws unless LAPACK reported success. */
  static void requireConverged(String routine, int info) {
    if (info != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with code " + info + ".");
    }
  }
}
