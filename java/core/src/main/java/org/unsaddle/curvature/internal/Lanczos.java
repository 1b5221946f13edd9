package org.unsaddle.curvature.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/**
 * The three-term Lanczos recurrence from a random start, in O(d) memory. It keeps no basis: a Ritz
 * vector is rebuilt by running the recurrence again from the same seed.
 */
public final class Lanczos {
  private final SymmetricOperator operator;
  private final Engine engine;
  private final VectorKernels vectors;
  private final long seed;
  private double[] previous;
  private double[] current;
  private double[] next;
  private double[] alphas = new double[32];
  private double[] betas = new double[32];
  private int steps;

  /** Starts from a direction drawn uniformly from the sphere by {@code seed}. */
  public Lanczos(SymmetricOperator operator, Engine engine, long seed) {
    this.operator = operator;
    this.engine = engine;
    this.seed = seed;
    vectors = new VectorKernels(engine);
    previous = new double[operator.dimension()];
    current = new double[operator.dimension()];
    next = new double[operator.dimension()];
    Vectors.randomUnit(new SplittableRandom(seed), current);
  }

  /** Takes one product. Returns false if it was not finite, which ends the recurrence. */
  public boolean step() {
    operator.multiply(current, next);
    double alpha = vectors.combine(1, next, steps > 0 ? -beta() : 0, previous, next, current);
    double beta = Vectors.norm(next, vectors.combine(1, next, -alpha, current, next, next));
    if (beta >= Double.MIN_NORMAL) {
      vectors.combine(1 / beta, next, 0, next, next);
    } else {
      Vectors.normalize(next);
    }
    if (steps == alphas.length) {
      alphas = Arrays.copyOf(alphas, 2 * steps);
      betas = Arrays.copyOf(betas, 2 * steps);
    }
    alphas[steps] = alpha;
    betas[steps++] = beta;
    double[] spare = previous;
    previous = current;
    current = next;
    next = spare;
    return Double.isFinite(alpha) && Double.isFinite(beta);
  }

  /** The number of products so far. */
  public int steps() {
    return steps;
  }

  /** The newest diagonal entry of the tridiagonal matrix. */
  public double alpha() {
    return alphas[steps - 1];
  }

  /** The newest residual norm. At exactly 0 the Krylov space is invariant, and no step follows. */
  public double beta() {
    return betas[steps - 1];
  }

  /**
   * The logarithm of |p(t)|, where p(H) takes the start to the newest vector; NaN unless every Ritz
   * value is above t. The start has at most 1/|p(t)| of any eigenvector whose value is not.
   */
  double logPolynomialAt(double t) {
    double sum = 0;
    double pivot = 1;
    for (int i = 0; i < steps; i++) {
      pivot = alphas[i] - t - (i == 0 ? 0 : betas[i - 1] * (betas[i - 1] / pivot));
      sum += Math.log(pivot) - Math.log(betas[i]);
    }
    return sum;
  }

  /** The smallest Ritz value, which is never below λ_min. */
  public double smallest() {
    return lowest().value();
  }

  /** The largest Ritz value, which is never above λ_max. */
  public double largest() {
    return highest().value();
  }

  /** The Ritz pair of the smallest value. */
  public Ritz lowest() {
    return Ritz.extreme(alphas, betas, steps, 1);
  }

  /** The Ritz pair of the largest value. */
  public Ritz highest() {
    return Ritz.extreme(alphas, betas, steps, -1);
  }

  /** The unit Ritz vector of the smallest Ritz value. It costs the products again. */
  public double[] smallestVector() {
    double[] weights = lowest().weights();
    Lanczos replay = new Lanczos(operator, engine, seed);
    double[] vector = new double[operator.dimension()];
    for (int i = 0; i < steps; i++) {
      if (i > 0) {
        replay.step();
      }
      Vectors.axpy(weights[i], replay.current, vector);
    }
    Vectors.normalize(vector);
    return vector;
  }
}
