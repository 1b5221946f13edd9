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
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c);

  /** The lower triangle of c = alpha op(a) op(a)' + beta c. */
  void syrk(double alpha, Matrix a, boolean transpose, double beta, Matrix c);

  /** a = factor a, for a factor other than 0. */
  void scale(double factor, Matrix a);

  /** out += op(a) x. */
  void gemv(Matrix a, boolean transpose, double[] x, double[] out);

  /** out += a x, from the lower triangle. */
  void symv(Matrix a, double[] x, double[] out);

  /** x = inverse(op(lower)) x. */
  void trsv(Matrix lower, boolean transpose, double[] x);

  /** b = b inverse(lower'). */
  void trsm(Matrix lower, Matrix b);

  /** Cholesky's factorisation in place; false if a pivot is not positive. */
  boolean potrf(Matrix a);

  /** Returns the eigenvalues in ascending order, and leaves the eigenvectors in the rows. */
  double[] eigen(Matrix a);

  /** Returns the smallest eigenvalue, and destroys the matrix. */
  double smallestEigenpair(Matrix a, double[] vector);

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
