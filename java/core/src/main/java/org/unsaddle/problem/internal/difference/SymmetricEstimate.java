package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/** A symmetric matrix whose entries each have an error. */
final class SymmetricEstimate {
  private final double[][] entries;
  private final double[][] errors;

  SymmetricEstimate(int size) {
    entries = new double[size][];
    errors = new double[size][];
    Arrays.setAll(entries, i -> new double[i + 1]);
    Arrays.setAll(errors, i -> new double[i + 1]);
  }

  /** Sets an entry on or below the diagonal. */
  void set(int i, int j, double entry, double error) {
    entries[i][j] = entry;
    errors[i][j] = error;
  }

  /**
   * A diagonal that bounds the error matrix on both sides, by Gershgorin's theorem in the units
   * that make the diagonal 1. So a stiff unknown's error does not fall on a soft one.
   */
  double[] rowErrors() {
    double[] roots = new double[entries.length];
    Arrays.setAll(roots, j -> Math.sqrt(Math.abs(entries[j][j]) + errors[j][j]));
    double[] bound = new double[entries.length];
    for (int i = 0; i < bound.length; i++) {
      bound[i] += errors[i][i];
      for (int j = 0; j < i; j++) {
        double ratio = roots[i] > 0 && roots[j] > 0 ? roots[i] / roots[j] : 1;
        bound[i] += errors[i][j] * ratio;
        bound[j] += errors[i][j] / ratio;
      }
    }
    return bound;
  }

  void multiply(double[] v, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[i] += entries[i][j] * v[j];
        out[j] += j < i ? entries[i][j] * v[i] : 0;
      }
    }
  }

  /** The lower triangle as a matrix, which the caller closes. */
  Matrix on(Engine engine) {
    Matrix matrix = engine.matrix(entries.length, entries.length);
    for (int i = 0; i < entries.length; i++) {
      matrix.writeRow(i, Arrays.copyOf(entries[i], entries.length), 0);
    }
    return matrix;
  }
}
