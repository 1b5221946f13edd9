package org.unsaddle.problem.internal;

import org.unsaddle.linalg.internal.Vectors;

/** A diagonal matrix with positive entries. */
public final class DiagonalPreconditioner implements Preconditioner {
  private final double[] inverseRoots;
  private final double norm;

  /** Takes over the array. */
  public DiagonalPreconditioner(double[] diagonal) {
    norm = Vectors.maxAbs(diagonal);
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] = 1 / Math.sqrt(diagonal[j]);
    }
    inverseRoots = diagonal;
  }

  @Override
  public void solveLower(double[] v) {
    for (int j = 0; j < v.length; j++) {
      v[j] *= inverseRoots[j];
    }
  }

  @Override
  public void solveUpper(double[] v) {
    solveLower(v);
  }

  @Override
  public void solve(double[] v) {
    for (int j = 0; j < v.length; j++) {
      v[j] *= inverseRoots[j] * inverseRoots[j];
    }
  }

  @Override
  public double norm() {
    return norm;
  }
}
