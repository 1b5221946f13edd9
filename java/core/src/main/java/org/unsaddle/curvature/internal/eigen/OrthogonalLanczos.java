package org.unsaddle.curvature.internal.eigen;

import java.util.ArrayList;
import java.util.List;
import org.unsaddle.curvature.internal.Ritz;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/**
 * The Lanczos process with its basis kept and fully reorthogonalised. It ends within n steps
 * however ill-conditioned the matrix, where the plain recurrence keeps finding the large
 * eigenvalues again.
 */
final class OrthogonalLanczos {
  /** A vector that loses more than this in one orthogonalisation needs another. */
  private static final double SAFE_SHRINKAGE = 0.7;

  private final SymmetricOperator operator;
  private final List<double[]> basis = new ArrayList<>();
  private final double[] alphas;
  private final double[] betas;
  private double[] next;

  /** Takes over the unit vector {@code start}. */
  OrthogonalLanczos(SymmetricOperator operator, double[] start) {
    this.operator = operator;
    alphas = new double[start.length];
    betas = new double[start.length];
    next = start;
  }

  /** Takes up to {@code count} steps; fewer if the Krylov space is exhausted. */
  void advance(int count) {
    for (int i = 0; i < count && !isExhausted(); i++) {
      step();
    }
  }

  int steps() {
    return basis.size();
  }

  /** Whether the basis spans an invariant space, so that the Ritz values are eigenvalues. */
  boolean isExhausted() {
    return steps() > 0 && betas[steps() - 1] == 0;
  }

  private void step() {
    int k = steps();
    double[] current = next;
    basis.add(current);
    next = new double[current.length];
    operator.multiply(current, next);
    if (k > 0) {
      Vectors.axpy(-betas[k - 1], basis.get(k - 1), next);
    }
    alphas[k] = Vectors.dot(current, next);
    Vectors.axpy(-alphas[k], current, next);
    double beta = Vectors.normalize(next);
    double shrinkage = 0;
    for (int pass = 0; pass < 3 && shrinkage < SAFE_SHRINKAGE; pass++) {
      for (double[] earlier : basis) {
        Vectors.axpy(-Vectors.dot(earlier, next), earlier, next);
      }
      shrinkage = Vectors.normalize(next);
      beta *= shrinkage;
    }
    betas[k] = shrinkage < SAFE_SHRINKAGE || k + 1 == current.length ? 0 : beta;
  }

  Ritz lowest() {
    return Ritz.extreme(alphas, betas, steps(), 1);
  }

  Ritz highest() {
    return Ritz.extreme(alphas, betas, steps(), -1);
  }

  /** The vector of a Ritz pair. */
  double[] vector(Ritz pair) {
    double[] vector = new double[next.length];
    for (int i = 0; i < pair.weights().length; i++) {
      Vectors.axpy(pair.weights()[i], basis.get(i), vector);
    }
    return vector;
  }

  /**
   * Whether no eigenvalue is below {@code bound}, by the argument of {@link LanczosCheck}. The
   * start must have been uniformly random.
   */
  boolean rulesOutBelow(double bound, double failureProbability) {
    double logPolynomial = 0;
    double pivot = 1;
    for (int k = 0; k < steps(); k++) {
      pivot = alphas[k] - bound - (k == 0 ? 0 : betas[k - 1] * (betas[k - 1] / pivot));
      if (!(pivot > 0)) {
        return pivot == 0 && betas[k] == 0;
      }
      logPolynomial += Math.log(pivot) - Math.log(betas[k]);
    }
    return logPolynomial >= 0.5 * Math.log(next.length) - Math.log(failureProbability);
  }
}
