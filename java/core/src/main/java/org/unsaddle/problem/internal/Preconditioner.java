package org.unsaddle.problem.internal;

/**
 * A positive definite matrix P = C·Cᵀ that resembles the Hessian's magnitude. A poor one costs time
 * and never correctness, but the two solves must be exact transposes of each other.
 */
public interface Preconditioner extends AutoCloseable {
  /** Replaces v by C⁻¹v. */
  void solveLower(double[] v);

  /** Replaces v by C⁻ᵀv. */
  void solveUpper(double[] v);

  /** Replaces v by P⁻¹v. */
  default void solve(double[] v) {
    solveLower(v);
    solveUpper(v);
  }

  /**
   * From here on, the solves are for vectors that are zero where {@code held} is set. P may then
   * drop those rows and columns, and so fit the other unknowns better.
   */
  default void hold(boolean[] held) {}

  /**
   * A close bound from above on ‖P‖, or NaN. Only with one can P serve as the certificate's metric.
   */
  default double norm() {
    return Double.NaN;
  }

  /** The nominal cost of {@link #solve}, where it is more than a few operations on a vector. */
  default double solveCost() {
    return 0;
  }

  @Override
  default void close() {}
}
