package org.unsaddle.formula.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * Factors G ⊗ |C| plus a diagonal, for one unknown of d × k entries within x. In a basis that makes
 * C diagonal, each of the k columns has a Cholesky factor of its own.
 */
final class KroneckerFactor implements Preconditioner {
  /** The least eigenvalue of C, once it is scaled to a unit diagonal. */
  private static final double FLOOR = 1e-7;

  /** Relative to the diagonal, so that collinear columns of any scale can be factored. */
  private static final double JITTER = 1e-10;

  private final int offset;
  private final double[][] basis;
  private final double[][] columns;
  private final List<Matrix> factors = new ArrayList<>();

  private KroneckerFactor(int offset, int d, int k) {
    this.offset = offset;
    basis = new double[k][k];
    columns = new double[k][d];
  }

  /**
   * Returns the factors, or null if the matrix is singular or not finite.
   *
   * @param c nearly symmetric
   * @param diagonal as long as x, and not negative
   */
  static @Nullable KroneckerFactor of(
      Engine engine, int offset, Matrix g, double[][] c, double[] diagonal) {
    KroneckerFactor result = new KroneckerFactor(offset, g.rows(), c.length);
    double[] eigenvalues = result.diagonalise(engine, c);
    for (int column = 0; column < c.length; column++) {
      Matrix factor = g.copy();
      result.factors.add(factor);
      factor.scale(eigenvalues[column]);
      for (int i = 0; i < g.rows(); i++) {
        double entry = factor.get(i, i) * (1 + JITTER);
        for (int j = 0; j < c.length; j++) {
          double weight = result.basis[column][j];
          entry += weight * weight * diagonal[offset + i * c.length + j];
        }
        factor.set(i, i, entry);
      }
      if (!factor.cholesky()) {
        result.close();
        return null;
      }
    }
    return result;
  }

  /** Fills the basis, and returns the magnitude of C along each of its vectors. */
  private double[] diagonalise(Engine engine, double[][] c) {
    int k = c.length;
    double[] scales = new double[k];
    boolean curved = false;
    try (Matrix scaled = engine.matrix(k, k)) {
      for (int i = 0; i < k; i++) {
        curved |= c[i][i] != 0;
        scales[i] = c[i][i] == 0 ? 1 : 1 / Math.sqrt(Math.abs(c[i][i]));
        for (int j = 0; j <= i; j++) {
          scaled.set(i, j, (c[i][j] + c[j][i]) / 2 * scales[i] * scales[j]);
        }
      }
      double[] values = scaled.eigen();
      for (int i = 0; i < k; i++) {
        values[i] = Math.max(Math.abs(values[i]), curved ? FLOOR : 0);
        for (int j = 0; j < k; j++) {
          basis[i][j] = scaled.get(i, j) * scales[j];
        }
      }
      return values;
    }
  }

  @Override
  public void solveLower(double[] v) {
    int k = basis.length;
    for (int c = 0; c < k; c++) {
      for (int i = 0; i < columns[c].length; i++) {
        double sum = 0;
        for (int j = 0; j < k; j++) {
          sum += basis[c][j] * v[offset + i * k + j];
        }
        columns[c][i] = sum;
      }
      factors.get(c).solveLower(columns[c]);
    }
    for (int i = 0; i < columns[0].length; i++) {
      for (int c = 0; c < k; c++) {
        v[offset + i * k + c] = columns[c][i];
      }
    }
  }

  @Override
  public void solveUpper(double[] v) {
    int k = basis.length;
    for (int c = 0; c < k; c++) {
      for (int i = 0; i < columns[c].length; i++) {
        columns[c][i] = v[offset + i * k + c];
      }
      factors.get(c).solveUpper(columns[c]);
    }
    for (int i = 0; i < columns[0].length; i++) {
      for (int j = 0; j < k; j++) {
        double sum = 0;
        for (int c = 0; c < k; c++) {
          sum += basis[c][j] * columns[c][i];
        }
        v[offset + i * k + j] = sum;
      }
    }
  }

  @Override
  public double solveCost() {
    return Traits.STREAMED * columns.length * columns[0].length * columns[0].length;
  }

  @Override
  public void close() {
    factors.forEach(Matrix::close);
  }
}
