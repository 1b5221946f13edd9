package org.unsaddle.solver.internal.natasha;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Constants;
import org.unsaddle.solver.internal.stochastic.Hyperparameters;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.StepRule;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * SGD3 for strongly convex functions: Allen-Zhu, "How to make the gradients small stochastically".
 * It prunes ŷ by minimising G = f + penalty + σ‖x − ŷ‖², adding a stronger regulariser each round.
 *
 * <p>Departures: every round is long enough to take a step; a step may average a mini-batch; an
 * adaptive mini-batch has its variance reduced by the snapshot, since no plain sample smaller than
 * the snapshot's resolves so small a gradient; and the caller keeps the pruned point only if its
 * gradient is smaller than that of ŷ.
 */
final class Sgd3 {
  /** The adaptive σ, as a share of L. It makes one short round. */
  private static final double SHARE = 0.5;

  private static final double MOST_STEPS = 1 << 22;

  private final Run run;
  private final StepRule stepRule;
  private final Hyperparameters parameters;
  private final BatchSize batchSize;
  private final VarianceReduction estimator;
  private final BallPenalty penalty;
  private final BallPenalty regulariser;
  private final double[] start;
  private final double[] sum;
  private long size;

  Sgd3(
      Method method,
      Run run,
      StepRule stepRule,
      Hyperparameters parameters,
      BatchSize batchSize,
      BallPenalty penalty) {
    this.run = run;
    this.stepRule = stepRule;
    this.parameters = parameters;
    this.batchSize = batchSize;
    this.penalty = penalty;
    estimator = new VarianceReduction(method);
    regulariser = new BallPenalty(run.dimension());
    start = new double[run.dimension()];
    sum = new double[start.length];
  }

  /** Prunes x, the snapshot's point, with T = V/ε²·log³(L/σ) samples. */
  void prune(double[] x, double l, Constants constants, DoubleSupplier paperSigma) {
    double sigma = parameters.real("pruning-sigma", paperSigma, () -> SHARE * l);
    double rounds = rounds(sigma, l);
    long miniBatch = parameters.count("pruning-batch", () -> 1, batchSize::miniBatch);
    long steps =
        parameters.count(
            "pruning-steps",
            () ->
                Math.min(
                    MOST_STEPS,
                    constants.variance() / Math.pow(parameters.eps(), 2) * Math.pow(rounds, 3)),
            () -> 1);
    estimator.anchorAtSnapshot();
    minimize(x, sigma, l, steps, miniBatch);
  }

  /** SGD3sc(G, x, σ, L, T). */
  private void minimize(double[] x, double firstSigma, double l, long steps, long miniBatch) {
    size = miniBatch;
    regulariser.set(x, firstSigma);
    int rounds = rounds(firstSigma, l);
    double smoothness = 3 * Math.max(l, firstSigma);
    double sigma = firstSigma;
    for (int s = 0; s < rounds; s++) {
      sgdStronglyConvex(x, sigma, smoothness, (double) steps / rounds);
      sigma *= 2;
      regulariser.add(x, sigma / 2);
    }
  }

  private void sgdStronglyConvex(double[] x, double sigma, double l, double steps) {
    double budget = sigma * steps / l;
    for (long k = 0; k < Math.max(1, Math.floor(budget / 8)); k++) {
      sgd(x, 1 / (2 * l), 4 * l / sigma);
    }
    for (double power = 2; power <= budget / 16; power *= 2) {
      sgd(x, 1 / (power * l), 4 * power * l / sigma);
    }
  }

  /** Moves x to the mean of its iterates. */
  private void sgd(double[] x, double alpha, double length) {
    long steps = (long) Math.ceil(Math.min(MOST_STEPS, length));
    Vectors.copy(x, start);
    Arrays.fill(sum, 0);
    for (long t = 0; t < steps; t++) {
      double[] gradient =
          parameters.adapts("pruning-batch") ? estimator.at(x, size) : estimator.plainAt(x, size);
      penalty.addGradient(x, gradient);
      regulariser.addGradient(x, gradient);
      if (!stepRule.move(x, alpha, gradient)) {
        Vectors.copy(start, x);
        return;
      }
      for (int j = 0; j < sum.length; j++) {
        sum[j] += x[j] - start[j];
      }
    }
    Vectors.combine(1, start, 1.0 / steps, sum, x);
    run.proximal().project(x);
  }

  private static int rounds(double sigma, double l) {
    return Math.max(1, Math.getExponent(l / sigma));
  }
}
