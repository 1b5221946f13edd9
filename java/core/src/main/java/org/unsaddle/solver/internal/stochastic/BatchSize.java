package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Run;

/**
 * The size B of the sample behind each snapshot. The theorems fix it at a multiple of V/ε², with V
 * the variance; the adaptive size puts the present gradient norm in the place of ε, and so grows.
 */
public final class BatchSize {
  /** The multiple of V/ε² that keeps the sampling error below ε/4. */
  public static final double ONLINE = 16;

  /** The multiple of a method that takes every term. */
  public static final double FULL = Double.POSITIVE_INFINITY;

  private static final double LARGEST = 1 << 26;

  /** Where even the largest sample of a stream cannot resolve ε, this one shows it sooner. */
  private static final double LARGEST_IN_VAIN = 1 << 17;

  /** In the metric, the steps that an epoch should at least take, and that it must. */
  static final int STEPS = 16;

  private static final int FEWEST_STEPS = 8;

  /** A mini-batch of this nominal cost keeps several threads busy. */
  private static final double PARALLEL_COST = 1.5e5;

  private static final int FIRST_TERMS_PER_UNKNOWN = 8;
  private static final int LARGEST_FIRST = 1 << 14;

  private final Run run;
  private final Hyperparameters parameters;
  private final Constants constants;
  private final double multiple;
  private final double terms;
  private final boolean plain;
  private double overhead;
  private double wanted;
  private double variance = Double.NaN;

  BatchSize(
      Run run, Hyperparameters parameters, Constants constants, double multiple, boolean plain) {
    this.plain = plain;
    this.run = run;
    this.parameters = parameters;
    this.constants = constants;
    this.multiple = multiple;
    terms = run.oracle().terms();
    wanted = Math.max(64, 8 * run.oracle().traits().smallestBatch());
    if (!plain) {
      // The metric magnifies the noise in every direction that is flat.
      wanted = Math.max(wanted, Math.min(LARGEST_FIRST, FIRST_TERMS_PER_UNKNOWN * run.dimension()));
    }
  }

  /** B, at most the number of terms. */
  public long get() {
    if (multiple == FULL) {
      return run.oracle().terms();
    }
    // A sampled snapshot evaluates two points, so beyond a third of the terms it saves nothing.
    long size =
        parameters.count(
            "batch",
            () -> Math.min(limit(constants.variance()), neededFor(constants.variance())),
            () -> 3 * wanted > terms || !isWorthSampling(wanted) ? terms : wanted);
    return Math.min(size, run.oracle().terms());
  }

  /** The sample that the gradient's noise calls for, even if it exceeds the number of terms. */
  public double wanted() {
    return wanted;
  }

  /**
   * The adaptive mini-batch, which is enough to outweigh a step's overhead. The plain method takes
   * about ∛B. The metric needs few steps, so there it takes what keeps the threads busy.
   */
  public double miniBatch() {
    double size = get();
    double least = run.oracle().traits().smallestBatch();
    if (plain) {
      return Math.min(size, Math.max(least, Math.cbrt(size)));
    }
    double termCost = EvaluationCosts.ofTerm(run.oracle());
    least = Math.max(least, (overhead + 8.0 * run.dimension()) / termCost);
    double chosen = Math.max(least, Math.min(size / (2 * STEPS), PARALLEL_COST / termCost));
    return isWorthSampling(chosen) ? Math.ceil(Math.min(size, chosen)) : size;
  }

  /** The same, but in the metric as little as a third of it, if an epoch needs so many steps. */
  public double miniBatchFor(double steps) {
    double usual = miniBatch();
    if (plain || usual == get()) {
      return usual;
    }
    double least = Math.max(usual / 3, run.oracle().traits().smallestBatch());
    return Math.ceil(Math.min(usual, Math.max(least, get() / (2 * steps))));
  }

  /** The adaptive length of an epoch on mini-batches of b: B/b, but half that in the metric. */
  public double steps(long b) {
    return plain ? (double) get() / b : Math.max(FEWEST_STEPS, get() / (2.0 * b));
  }

  /** Notes the nominal cost that the metric adds to each step. */
  void setOverhead(double cost) {
    overhead = cost;
  }

  /** Makes the later snapshots of a finite sum take all its terms. */
  public void takeAll() {
    wanted = Math.max(wanted, terms);
  }

  /** A model can have a shortcut to its whole sum, or so many unknowns that terms cost little. */
  private boolean isWorthSampling(double size) {
    Oracle oracle = run.oracle();
    return plain
        || oracle.kind() == Kind.STREAM
        || 3 * EvaluationCosts.ofBatch(oracle, (long) Math.ceil(size))
            < EvaluationCosts.ofBatch(oracle, oracle.terms());
  }

  /** Blends in a new estimate of the variance. */
  public void observe(double estimate) {
    if (Double.isFinite(estimate)) {
      variance = Double.isNaN(variance) ? estimate : (variance + estimate) / 2;
    }
  }

  /** The error of a mean of {@code size} gradients; 0 where B is not ours to choose. */
  double noise(long size) {
    return size < terms && parameters.adapts("batch") ? Math.sqrt(variance() / size) : 0;
  }

  /**
   * Grows until the noise is half of {@code norm}. Returns false if it would like to but cannot.
   */
  boolean follow(double norm) {
    if (multiple == FULL || !parameters.adapts("batch")) {
      return true;
    }
    double needed = 4 * variance() / Math.pow(Math.max(norm, parameters.eps() / 2), 2);
    double limit = limit(variance());
    if (needed > wanted) {
      wanted = Math.max(wanted, Math.min(limit, Math.min(needed, 4 * wanted)));
    }
    return terms < Batch.UNLIMITED || wanted < limit || needed <= wanted;
  }

  /** Doubles the sample, whose noise may have spoilt an epoch. */
  void widen() {
    if (multiple != FULL && parameters.adapts("batch")) {
      wanted = Math.max(wanted, Math.min(limit(variance()), 2 * wanted));
    }
  }

  private double variance() {
    if (Double.isNaN(variance)) {
      variance = constants.variance();
    }
    return run.tuning().get("variance", () -> variance);
  }

  private double neededFor(double noise) {
    return multiple * noise / Math.pow(parameters.eps(), 2);
  }

  private double limit(double noise) {
    if (terms < Batch.UNLIMITED) {
      return run.tuning().isPaper() ? terms : ONLINE * terms;
    }
    return neededFor(noise) <= LARGEST ? LARGEST : LARGEST_IN_VAIN;
  }
}
