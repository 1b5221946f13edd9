package org.unsaddle.solver.internal.natasha;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.problem.internal.Tuning;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Hyperparameters;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.Nonconvexity;
import org.unsaddle.solver.internal.stochastic.StepRule;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * One epoch of Natasha, the core of both papers: p sub-epochs of m variance-reduced steps, each on
 * the objective plus σ‖x − x̂‖², after which x̂ moves.
 *
 * <p>Departures: x̂ is the average of x_0 … x_{m−1}, as the papers advise for practice, not a
 * random one of them; p is at least 1 and m at least 2; α is at most 1/(2L + 4σ); a step may
 * average a mini-batch, where the theorems take one term; an adaptive epoch has at least 16 steps,
 * and its sub-epochs at most 16, however small σ is; and in the metric an epoch reads half as many
 * terms as its snapshot, and its steps taper.
 */
final class NatashaEpoch {
  private static final int MOST_STEPS = 16;

  /** Averaging and retraction each shorten an epoch's reach, so it wants more steps than SVRG's. */
  private static final int WANTED_STEPS = 128;

  private final Tuning tuning;
  private final StepRule stepRule;
  private final Hyperparameters parameters;
  private final BatchSize batchSize;
  private final VarianceReduction estimator;
  private final Nonconvexity nonconvexity;
  private final BallPenalty retraction;
  private final double[] z;
  private final double[] point;
  private final double[] sum;
  private long b;
  private long p;
  private long m;
  private double alpha;
  private double sigma;

  NatashaEpoch(
      Method method, Run run, StepRule stepRule, Hyperparameters parameters, BatchSize batchSize) {
    tuning = run.tuning();
    this.stepRule = stepRule;
    this.parameters = parameters;
    this.batchSize = batchSize;
    estimator = new VarianceReduction(method);
    nonconvexity = new Nonconvexity(method);
    retraction = new BallPenalty(run.dimension());
    z = new double[run.dimension()];
    point = new double[z.length];
    sum = new double[z.length];
  }

  /**
   * Sets the numbers. The theorems have p = ∛(σ²B/(6cℓ²)) and σαm = c, with c = 4 on a finite sum
   * and 8 online; ℓ is L, or √(ℓ₁ℓ₂) for the full method.
   */
  void choose(DoubleSupplier paperL, DoubleSupplier paperEll, DoubleSupplier paperSigma, double c) {
    b = parameters.count("mini-batch", () -> 1, () -> batchSize.miniBatchFor(WANTED_STEPS));
    double steps = batchSize.steps(b);
    if (tuning.isPaper()) {
      double product = tuning.get("retraction", () -> c);
      sigma = tuning.get("sigma", paperSigma);
      double ratio = sigma / paperEll.getAsDouble();
      p = count("sub-epochs", Math.floor(Math.cbrt(ratio * ratio * steps / (6 * product))));
      m = count("epoch-length", Math.max(2, steps / p));
      alpha =
          stepRule.size(
              () -> Math.min(product / (sigma * m), 1 / (2 * paperL.getAsDouble() + 4 * sigma)));
    } else {
      adapt(Math.max(MOST_STEPS, steps), c);
    }
    if (m < 2) {
      throw new Refusal("parameter epoch-length must be at least 2: the mean of x_0 alone is x_0");
    }
  }

  /** Measures σ, and cuts the epoch into sub-epochs that have σαm = c, as the theorems do. */
  private void adapt(double steps, double c) {
    alpha = stepRule.size(() -> Double.NaN, steps);
    boolean given = tuning.isFixed("retraction");
    sigma = given ? 0 : tuning.get("sigma", nonconvexity::next);
    p = count("sub-epochs", steps * Math.max(1.0 / MOST_STEPS, Math.min(0.5, sigma * alpha / c)));
    m = count("epoch-length", Math.max(2, steps / p));
    double product = tuning.get("retraction", () -> sigma * alpha * m);
    sigma = given ? tuning.get("sigma", () -> product / (alpha * m)) : sigma;
    // The regulariser adds 2σ to L.
    alpha /= tuning.isFixed("step") ? 1 : 1 + 2 * sigma * alpha;
  }

  private long count(String name, double value) {
    return parameters.count(name, () -> value, () -> value);
  }

  /**
   * Moves {@code xHat}, the snapshot's point, through one epoch on f plus {@code penalty}.
   *
   * @param full whether to step a sequence z and take gradients halfway between it and x̂
   */
  void run(double[] xHat, BallPenalty penalty, boolean full) {
    estimator.anchorAtSnapshot();
    double[] x = full ? point : z;
    for (long s = 0; s < p; s++) {
      retraction.set(xHat, sigma);
      Vectors.copy(xHat, z);
      Vectors.copy(xHat, x);
      Arrays.fill(sum, 0);
      for (long t = 1; t < m; t++) {
        double[] gradient = estimator.at(x, b);
        penalty.addGradient(x, gradient);
        retraction.addGradient(x, gradient);
        double done = (s * m + t - 1.0) / (p * m);
        if (!stepRule.move(z, alpha * stepRule.taper(done), gradient)) {
          Arrays.fill(xHat, Double.NaN);
          return;
        }
        if (full) {
          Vectors.combine(0.5, z, 0.5, xHat, x);
        }
        // Summing the offsets from x̂ keeps the average exact where nothing moves.
        for (int j = 0; j < sum.length; j++) {
          sum[j] += x[j] - xHat[j];
        }
      }
      Vectors.axpy(1.0 / m, sum, xHat);
    }
  }

  /** Runs SVRG from y on f + σ‖· − y‖² for a few epochs. */
  void minimizeRegularised(double[] y, int epochs) {
    retraction.set(y, sigma);
    boolean finite = true;
    for (int k = 0; k < epochs && finite; k++) {
      estimator.anchorAt(y);
      finite = estimator.descend(y, p * m, b, alpha / 2, retraction);
    }
  }

  double step() {
    return alpha;
  }

  /** The sum of an epoch's step sizes. */
  double reach() {
    return alpha * m * p;
  }

  /** The theorems' cost: σΔ/(pε²) epochs of 3B gradients. */
  double work(double gap) {
    return sigma * gap / (p * Math.pow(parameters.eps(), 2)) * 3 * batchSize.get();
  }
}
