package org.unsaddle.model.internal.linear;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * D + s·mmᵀ, where m holds the columns' weighted means, s the sum of the weights, and the diagonal
 * D what is left of their squares. In data of one sign, such as counts, the means make the
 * Hessian's largest eigenvalue, and with an intercept also its smallest.
 */
final class CentredDiagonal implements Preconditioner {
  private final VectorKernels vectors;
  private final Preconditioner diagonal;
  private final boolean intercept;
  private final int columns;
  private final double norm;

  /** With an intercept, m. Without one, √s·m in the units of D. */
  private final double[] allMeans;

  /** The same with zeros for the unknowns that are held. */
  private double[] means;

  /** Without an intercept, (I + uuᵀ)^(−1/2) is I − shrink·uuᵀ, for u = {@link #means}. */
  private double shrink;

  /** Takes over both arrays. Any intercept has the entry s in the diagonal, and none in m. */
  CentredDiagonal(Engine engine, double[] centred, double[] means, double weight) {
    this.means = means;
    allMeans = means;
    vectors = new VectorKernels(engine);
    columns = means.length;
    intercept = centred.length > columns;
    diagonal = Preconditioners.diagonal(centred);
    norm = diagonal.norm() + weight * (vectors.dot(means, means) + (intercept ? 1 : 0));
    if (!intercept) {
      vectors.scale(Math.sqrt(weight), means);
      diagonal.solveLower(means);
    }
    fitShrink();
  }

  @Override
  public void hold(boolean[] held) {
    means = means == allMeans ? new double[columns] : means;
    for (int j = 0; j < columns; j++) {
      means[j] = held[j] ? 0 : allMeans[j];
    }
    fitShrink();
  }

  private void fitShrink() {
    double root = Math.sqrt(1 + vectors.dot(means, means));
    shrink = 1 / (root * (root + 1));
  }

  @Override
  public void solveLower(double[] v) {
    if (intercept) {
      vectors.add(-v[columns], means, v, 0, columns);
    }
    diagonal.solveLower(v);
    if (!intercept) {
      vectors.add(-shrink * vectors.dot(means, v), means, v, 0, columns);
    }
  }

  @Override
  public void solveUpper(double[] v) {
    if (!intercept) {
      vectors.add(-shrink * vectors.dot(means, v), means, v, 0, columns);
    }
    diagonal.solveUpper(v);
    if (intercept) {
      v[columns] -= vectors.dot(means, v);
    }
  }

  @Override
  public double norm() {
    return norm;
  }
}
