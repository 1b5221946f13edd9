package org.unsaddle.solver.internal.spider;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Constants;
import org.unsaddle.solver.internal.stochastic.EvaluationCosts;
import org.unsaddle.solver.internal.stochastic.ValueDifferences;

/**
 * SPIDER-SZO: Fang, Li, Lin and Zhang, Section 4 and the long version. It steps as Option II, from
 * values alone: a refresh differences every coordinate, and between refreshes the estimate follows
 * differences along Gaussian directions.
 *
 * <p>Departures: those of {@link SpiderSfo}; a refresh takes central differences, whose error does
 * not hide a small gradient; μ stays above the rounding radius; and one direction may serve a
 * mini-batch, where the theorem takes one term.
 */
public final class SpiderSzo extends Spider {
  private static final double ROUNDING_RADIUS = 1.5e-8;

  private final SpiderEstimate.Change change = this::gaussianDifferences;
  private final Batch terms;
  private final double[] u;
  private final double[] probe;
  private long termsPerDirection;
  private double mu;

  /** Prepares a run from {@code start}. */
  public SpiderSzo(Run run, double[] start) {
    super(
        run,
        new ValueDifferences(run.oracle()),
        start,
        isOnline(run, false) ? 96 : BatchSize.FULL,
        Steps.SAMPLED);
    terms = run.newBatch();
    u = new double[start.length];
    probe = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    refreshNext();
    while (track(x)) {
      if (isStationary()) {
        return Ending.CONVERGED;
      }
      clippedStep(x);
    }
    return safeguard.ending();
  }

  @Override
  void advance(double[] x) {
    v.advance(x, change);
  }

  /** The mean of u·[slope of f_i along u at x − that at y] over S₂ pairs (i, u). */
  private void gaussianDifferences(double[] x, double[] y, double[] out) {
    Arrays.fill(out, 0);
    for (long k = 0; k < s2; k++) {
      terms.draw(run.random(), termsPerDirection);
      for (int j = 0; j < u.length; j++) {
        u[j] = run.random().nextGaussian();
      }
      Vectors.axpy((slope(x) - slope(y)) / s2, u, out);
    }
  }

  private double slope(double[] point) {
    Vectors.combine(1, point, mu, u, probe);
    return (run.oracle().value(terms, probe) - run.oracle().value(terms, point)) / mu;
  }

  @Override
  protected void choose() {
    double d = run.dimension();
    double s1 = batchSize.get();
    double root = Math.sqrt(online ? s1 / 96 : s1);
    termsPerDirection = parameters.count("terms-per-direction", () -> 1, batchSize::miniBatch);
    s2 =
        parameters.count(
            "mini-batch", () -> (online ? 30 : 1) * (2 * d + 9) * root / n0(), () -> d);
    q =
        parameters.count(
            "epoch-length",
            () -> Math.floor(n0() * root * (online ? 5 : 1.0 / 6)),
            this::affordableEpoch);
    chooseStep();
    double floor = ROUNDING_RADIUS * Constants.lengthAt(snapshot.point());
    mu = parameters.real("smoothing", () -> Math.max(floor, paperSmoothing(d)), () -> 64 * floor);
  }

  @Override
  protected double work() {
    return 4 * descentSteps() * n0() * (4.0 * s2 + 2.0 * run.dimension() * batchSize.get() / q);
  }

  /** As many steps as cost one refresh; a single function is therefore refreshed at every step. */
  private double affordableEpoch() {
    double refresh = 2.0 * run.dimension() * EvaluationCosts.ofBatch(run.oracle(), batchSize.get());
    double step = 4.0 * s2 * EvaluationCosts.ofBatch(run.oracle(), termsPerDirection);
    return refresh / step;
  }

  private double paperSmoothing(double d) {
    double divisor = Math.max(2 * Math.sqrt(d), n0() * Math.pow(d + 6, 1.5));
    return parameters.eps() / (Math.sqrt(6) * constants.smoothness() * divisor);
  }
}
