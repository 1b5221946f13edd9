package org.unsaddle.model.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.DiagonalPreconditioner;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/** Preconditioners from a formed matrix or from a diagonal. */
public final class Preconditioners {
  /** Relative to the diagonal, so that collinear columns of any scale can be factored. */
  private static final double FIRST_JITTER = 1e-10;

  private Preconditioners() {}

  /**
   * Factors {@code unit} times a semidefinite matrix, or returns null if that fails.
   *
   * @param form gives the matrix, which is taken over; it is asked again after a failure
   */
  public static @Nullable Preconditioner cholesky(Supplier<Matrix> form, double unit) {
    for (double jitter = FIRST_JITTER; jitter < 1; jitter *= 1000) {
      Matrix factor = form.get();
      double[] diagonal = new double[factor.rows()];
      for (int j = 0; j < diagonal.length; j++) {
        diagonal[j] = factor.get(j, j);
      }
      double typical = Starts.magnitude(diagonal);
      for (int j = 0; j < diagonal.length; j++) {
        factor.set(j, j, diagonal[j] > 0 ? diagonal[j] * (1 + jitter) : typical);
      }
      if (factor.cholesky()) {
        return new Triangular(
            factor, 1 / Math.sqrt(unit), (1 + jitter) * unit * typical * diagonal.length);
      }
      factor.close();
    }
    return null;
  }

  /** A diagonal matrix, whose zeros become the mean entry. It takes over the array. */
  public static Preconditioner diagonal(double[] diagonal) {
    double typical = Starts.magnitude(diagonal);
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] = diagonal[j] > 0 ? diagonal[j] : typical;
    }
    return new DiagonalPreconditioner(diagonal);
  }

  private record Triangular(Matrix factor, double scale, double norm) implements Preconditioner {
    @Override
    public void solveLower(double[] v) {
      factor.solveLower(v);
      Vectors.scale(scale, v);
    }

    @Override
    public void solveUpper(double[] v) {
      factor.solveUpper(v);
      Vectors.scale(scale, v);
    }

    @Override
    public double solveCost() {
      return Traits.STREAMED * factor.rows() * factor.rows();
    }

    @Override
    public void close() {
      factor.close();
    }
  }
}
