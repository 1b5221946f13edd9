package org.unsaddle.curvature.internal;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * Shows by randomised Lanczos that λ_min ≥ −tolerance, or finds negative curvature.
 *
 * <p>The bound is that of van Dorsselaer, Hochstenbach and van der Vorst, "Computing probabilistic
 * bounds for extreme eigenvalues of symmetric matrices with the Lanczos method". Step k ends on the
 * unit vector p(H)·q, where q is the start and p(t) = det(t − T)/(β₁⋯βₖ). So q has a component of
 * at most 1/|p(λ)| along an eigenvector of λ, and |p| only grows to the left of the Ritz values. A
 * uniform q has a component below δ with probability under δ√d. Hence, once T + tolerance·I is
 * positive definite and |p(−tolerance)| ≥ √d/failureProbability, a lower eigenvalue exists only if
 * the start was that unlucky. This needs no bound on ‖H‖ and no orthogonality, and never rests on a
 * small residual alone.
 */
public final class LanczosCheck {
  /** How often the search inside the tolerance, which is no part of the proof, may miss. */
  private static final double SEARCH_MISSES = 0.01;

  /** A spectrum of a few clusters shows no progress until each has had a step. */
  private static final int TRIAL_STEPS = 8;

  /**
   * A finding, and what a clear one saw inside its tolerance.
   *
   * @param flat a direction whose curvature is not positive beyond its error, if one was found
   * @param positive whether the lowest curvature appears to be positive
   */
  public record Search(Finding finding, double @Nullable [] flat, boolean positive) {}

  private final Engine engine;
  private final RandomGenerator random;
  private final double failureProbability;

  /** Each run takes a fresh start from {@code random}, and misses with the given probability. */
  public LanczosCheck(Engine engine, RandomGenerator random, double failureProbability) {
    this.engine = engine;
    this.random = random;
    this.failureProbability = failureProbability;
  }

  /**
   * Clears {@code operator} above {@code -tolerance}, or returns a direction once a Ritz value
   * falls to {@code -depth}. A depth below the tolerance leaves a gap, which bounds the steps.
   */
  public Finding run(SymmetricOperator operator, double tolerance, double depth) {
    return run(new Lanczos(operator, engine, random.nextLong()), operator, tolerance, depth);
  }

  private Finding run(Lanczos lanczos, SymmetricOperator operator, double tolerance, double depth) {
    return switch (iterate(lanczos, operator.dimension(), tolerance, depth)) {
      case CLEAR -> clearUnlessRounding(lanczos, tolerance, lanczos.smallest());
      case NEGATIVE ->
          Finding.of(Direction.measure(operator, lanczos.smallestVector()), rounding(lanczos));
      default -> Finding.NON_FINITE;
    };
  }

  /**
   * As {@link #run}, on C⁻¹(H + tolerance·I)C⁻ᵀ. By Sylvester's law of inertia that is positive
   * definite exactly when H + tolerance·I is, and a good C makes its spectrum far narrower.
   */
  public Finding runPreconditioned(
      SymmetricOperator operator, Preconditioner factor, double tolerance) {
    Congruence congruence = new Congruence(operator, factor, tolerance, new VectorKernels(engine));
    Lanczos lanczos = new Lanczos(congruence, engine, random.nextLong());
    Finding.Outcome outcome = iterate(lanczos, operator.dimension(), 0, 0);
    if (outcome == Finding.Outcome.NON_FINITE) {
      return Finding.NON_FINITE;
    }
    if (outcome == Finding.Outcome.CLEAR) {
      return clearUnlessRounding(lanczos, 0, congruence.lowest);
    }
    double[] vector = lanczos.smallestVector();
    factor.solveUpper(vector);
    return Finding.of(Direction.measure(operator, vector), 0);
  }

  /**
   * As {@link #run}, on C⁻¹HC⁻ᵀ for the {@code metric} CCᵀ. A direction has length 1 in the metric.
   * A clear run goes on until the sign of the lowest curvature shows.
   *
   * @param error how well the products give a curvature
   * @param mostSteps where it stops going on; no more than these are repeated for a flat direction
   */
  public Search runInMetric(
      SymmetricOperator operator,
      Preconditioner metric,
      double tolerance,
      double depth,
      double error,
      int mostSteps) {
    Congruence congruence = new Congruence(operator, metric, 0, new VectorKernels(engine));
    Lanczos lanczos = new Lanczos(congruence, engine, random.nextLong());
    Finding finding = run(lanczos, congruence, tolerance, depth);
    Direction direction = finding.direction();
    if (direction != null) {
      metric.solveUpper(direction.vector());
      return new Search(finding, null, false);
    }
    boolean positive = false;
    double[] flat = null;
    if (finding.outcome() == Finding.Outcome.CLEAR) {
      double floor = Math.max(error, rounding(lanczos));
      positive =
          appearsPositive(lanczos, operator.dimension(), mostSteps, floor)
              && lanczos.smallest() > floor;
      if (lanczos.smallest() <= floor && lanczos.steps() <= mostSteps) {
        flat = lanczos.smallestVector();
        metric.solveUpper(flat);
      }
    }
    return new Search(
        new Finding(finding.outcome(), congruence.lowest, null, finding.failureProbability()),
        flat,
        positive);
  }

  /**
   * Shows that C⁻¹HC⁻ᵀ has no eigenvalue below a positive {@code floor}, or is undecided. It gives
   * up as soon as the bound, at its mean rate so far, would need more than {@code mostSteps} more.
   */
  public Finding showAbove(
      SymmetricOperator operator, Preconditioner metric, double floor, int mostSteps) {
    Congruence congruence = new Congruence(operator, metric, 0, new VectorKernels(engine));
    Lanczos lanczos = new Lanczos(congruence, engine, random.nextLong());
    double needed = needed(operator.dimension());
    while (lanczos.steps() < 2 * mostSteps && lanczos.step()) {
      double reached = lanczos.logPolynomialAt(floor);
      if (reached >= needed) {
        return clearUnlessRounding(lanczos, -floor, congruence.lowest);
      }
      boolean slow = (needed - reached) * lanczos.steps() > reached * mostSteps;
      if (Double.isNaN(reached) || (slow && lanczos.steps() >= TRIAL_STEPS)) {
        break;
      }
    }
    return Finding.undecided(congruence.lowest);
  }

  /** The logarithm of the value that the polynomial has to reach. */
  private double needed(int dimension) {
    return 0.5 * Math.log(dimension) - Math.log(failureProbability);
  }

  private static boolean appearsPositive(
      Lanczos lanczos, int dimension, int mostSteps, double floor) {
    double needed = 0.5 * Math.log(dimension) - Math.log(SEARCH_MISSES);
    int last = mostSteps;
    while (lanczos.smallest() > rounding(lanczos)) {
      if (lanczos.logPolynomialAt(0) >= needed) {
        return true;
      }
      // Within the products' error no sign will show, and more steps only sharpen the direction.
      last = lanczos.smallest() <= floor ? Math.min(last, 2 * lanczos.steps()) : last;
      int next = Math.min(last, lanczos.steps() + 1 + lanczos.steps() / 16);
      do {
        if (lanczos.steps() >= last || !lanczos.step()) {
          return false;
        }
      } while (lanczos.steps() < next && lanczos.beta() > 0);
    }
    return false;
  }

  /** A margin that is within the rounding of the products shows nothing. */
  private Finding clearUnlessRounding(Lanczos lanczos, double tolerance, double lowest) {
    return lanczos.smallest() + tolerance < rounding(lanczos)
        ? Finding.undecided(lowest)
        : Finding.clear(lowest, failureProbability);
  }

  private static double rounding(Lanczos lanczos) {
    return 16 * Math.ulp(1.0) * Math.max(-lanczos.smallest(), lanczos.largest());
  }

  private Finding.Outcome iterate(Lanczos lanczos, int dimension, double tolerance, double depth) {
    double needed = needed(dimension);
    double logPolynomial = 0;
    // The newest pivots of the LDLᵀ factorisations of T + tolerance·I and T + depth·I.
    double pivot = 1;
    double depthPivot = 1;
    double beta = 0;
    while (lanczos.step()) {
      pivot = lanczos.alpha() + tolerance - beta * (beta / pivot);
      depthPivot = lanczos.alpha() + depth - beta * (beta / depthPivot);
      beta = lanczos.beta();
      if (beta == 0 && pivot >= 0 && depthPivot >= 0) {
        return Finding.Outcome.CLEAR;
      }
      if (!(depthPivot > 0 && pivot > 0)) {
        return sharpen(lanczos);
      }
      logPolynomial += Math.log(pivot) - Math.log(beta);
      if (logPolynomial >= needed) {
        return Finding.Outcome.CLEAR;
      }
    }
    return Finding.Outcome.NON_FINITE;
  }

  /** A few more steps give a much steeper direction than the first to cross the threshold. */
  private static Finding.Outcome sharpen(Lanczos lanczos) {
    int last = lanczos.steps() + 8 + lanczos.steps() / 4;
    while (lanczos.steps() < last
        && lanczos.lowest().residual() > 1e-3 * Math.abs(lanczos.smallest())) {
      if (!lanczos.step()) {
        return Finding.Outcome.NON_FINITE;
      }
    }
    return Finding.Outcome.NEGATIVE;
  }

  private static final class Congruence implements SymmetricOperator {
    private final SymmetricOperator operator;
    private final Preconditioner factor;
    private final double shift;
    private final VectorKernels vectors;
    private final double[] mapped;
    private double lowest = Double.POSITIVE_INFINITY;

    Congruence(
        SymmetricOperator operator, Preconditioner factor, double shift, VectorKernels vectors) {
      this.vectors = vectors;
      this.operator = operator;
      this.factor = factor;
      this.shift = shift;
      this.mapped = new double[operator.dimension()];
    }

    @Override
    public int dimension() {
      return mapped.length;
    }

    @Override
    public void multiply(double[] v, double[] out) {
      Vectors.copy(v, mapped);
      factor.solveUpper(mapped);
      operator.multiply(mapped, out);
      lowest = Math.min(lowest, vectors.dot(mapped, out) / vectors.dot(mapped, mapped));
      vectors.combine(1, out, shift, mapped, out);
      factor.solveLower(out);
    }
  }
}
