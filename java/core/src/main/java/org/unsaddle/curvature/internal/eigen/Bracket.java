package org.unsaddle.curvature.internal.eigen;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * What is known of the smallest eigenvalue: the best vector's Rayleigh quotient above it, and a
 * proven bound below it. As an operator it is the matrix, with every product counted.
 */
final class Bracket implements SymmetricOperator {
  private static final double RELATIVE = 1e-7;
  private static final double ABSOLUTE = 1e-12;

  /** Quotients this share of the tolerance apart count as equal. */
  private static final double TIE = 1.0 / 64;

  /** A bound is sought this share of the tolerance below the quotient. */
  private static final double REACH = 0.875;

  private final SymmetricOperator matrix;
  private final Budget budget;
  private final Engine engine;
  private final RandomGenerator random;
  private final double allowedFailure;
  private final double[] best;
  private double value = Double.NaN;
  private double residual = Double.NaN;
  private double norm;
  private double floor = Double.NEGATIVE_INFINITY;
  private double failureProbability;
  private int attempts;

  Bracket(SymmetricOperator matrix, Request request, Budget budget, Engine engine) {
    this.matrix = matrix;
    this.budget = budget;
    this.engine = engine;
    random = new SplittableRandom(request.seed());
    allowedFailure = request.failureProbability();
    best = randomUnit();
    if (matrix instanceof StoredMatrix stored) {
      norm = stored.longestRow();
      floor = stored.floor();
    }
  }

  @Override
  public int dimension() {
    return matrix.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    budget.spend();
    matrix.multiply(v, out);
    if (!(matrix instanceof StoredMatrix) && !Vectors.isFinite(out)) {
      throw new Budget.Stop("a product was not finite");
    }
  }

  /** {@code previous = a·v + b·Av − previous}, with room for the product in {@code scratch}. */
  void recur(double a, double b, double[] v, double[] previous, double[] scratch) {
    if (matrix instanceof SparseSymmetric sparse) {
      budget.spend();
      sparse.product.combine(a, b, v, -1, previous);
      return;
    }
    multiply(v, scratch);
    for (int i = 0; i < previous.length; i++) {
      previous[i] = a * v[i] + b * scratch[i] - previous[i];
    }
  }

  /** The entries, or null if only products are known. */
  @Nullable StoredMatrix stored() {
    return matrix instanceof StoredMatrix stored ? stored : null;
  }

  /** The multiply-adds of a product and of the vectors' work around it; a guess for an operator. */
  double productCost() {
    double n = dimension();
    return (matrix instanceof StoredMatrix stored ? stored.productCost() : 10 * n) + 5 * n + 1000;
  }

  Budget budget() {
    return budget;
  }

  Engine engine() {
    return engine;
  }

  RandomGenerator random() {
    return random;
  }

  double[] randomUnit() {
    double[] v = new double[matrix.dimension()];
    Vectors.randomUnit(random, v);
    return v;
  }

  /** The best vector, to be read only. */
  double[] vector() {
    return best;
  }

  double value() {
    return value;
  }

  double residual() {
    return residual;
  }

  double floor() {
    return floor;
  }

  double failureProbability() {
    return failureProbability;
  }

  /** The tolerance at an eigenvalue of this size. */
  double tolerance(double eigenvalue) {
    return RELATIVE * Math.abs(eigenvalue) + ABSOLUTE * norm;
  }

  double tolerance() {
    return tolerance(value);
  }

  /** A bound that would settle the search, if proven. */
  double settlingBound() {
    return settlingBound(value);
  }

  /** The same for any quotient. */
  double settlingBound(double quotient) {
    return quotient - REACH * tolerance(quotient);
  }

  /** Whether the best vector is an eigenvector, which does not show that it is the lowest. */
  boolean isSharp() {
    return residual <= tolerance();
  }

  boolean isConverged() {
    return isSharp() && floor >= value - tolerance();
  }

  /** Takes note of a Ritz value, whose magnitude is at most ‖A‖. */
  void noteRitzValue(double ritz) {
    norm = Math.max(norm, Math.abs(ritz));
  }

  /** Normalises and measures v, and keeps it if it is the best so far. Returns its quotient. */
  double offer(double[] v) {
    if (!(Vectors.normalize(v) > 0) || !Vectors.isFinite(v)) {
      return Double.NaN;
    }
    double[] product = new double[v.length];
    multiply(v, product);
    noteRitzValue(Vectors.norm(product));
    double quotient = Vectors.dot(v, product) / Vectors.dot(v, v);
    Vectors.axpy(-quotient, v, product);
    double error = Vectors.norm(product);
    double tie = TIE * tolerance(quotient);
    if (!(quotient >= value - tie) || (quotient <= value + tie && error < residual)) {
      value = quotient;
      residual = error;
      Vectors.copy(v, best);
    }
    return quotient;
  }

  /**
   * The failure probability of the next randomised proof. Over all of them it sums to the whole.
   */
  double nextFailureProbability() {
    attempts++;
    return allowedFailure / (attempts * (attempts + 1.0));
  }

  /** Records that no eigenvalue is below {@code bound}, for certain or by a randomised proof. */
  void raiseFloor(double bound, boolean certain) {
    if (bound > floor) {
      floor = bound;
      failureProbability = certain ? 0 : allowedFailure;
    }
  }

  /**
   * If the best vector is sharp, shows by Lanczos from a fresh start that nothing lies lower, or
   * finds a lower vector.
   */
  void settle(@Nullable Preconditioner scaling) {
    if (!isSharp() || isConverged()) {
      return;
    }
    double bound = settlingBound();
    LanczosCheck check = new LanczosCheck(engine, random, nextFailureProbability());
    Finding finding =
        scaling == null
            ? check.run(new Shifted(this, bound), 0, 0)
            : check.runPreconditioned(new Shifted(this, bound), scaling, 0);
    Direction lower = finding.direction();
    if (finding.outcome() == Finding.Outcome.CLEAR) {
      raiseFloor(bound, false);
    } else if (lower != null) {
      offer(lower.vector());
    }
  }
}
