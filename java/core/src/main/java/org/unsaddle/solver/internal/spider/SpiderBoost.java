package org.unsaddle.solver.internal.spider;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;

/**
 * SpiderBoost: Wang, Ji, Zhou, Liang and Tarokh, "SpiderBoost and momentum: faster stochastic
 * variance reduction algorithms". SPIDER's estimator with q = S₂ = √S₁ and a proximal step of
 * 1/(2L).
 *
 * <p>Departures: it returns the first refresh whose gradient is small, not a random iterate; and in
 * the metric an epoch reads half as many terms as its refresh.
 */
public final class SpiderBoost extends Spider {
  /** Prepares a run from {@code start}. */
  public SpiderBoost(Run run, double[] start) {
    super(
        run,
        run.oracle(),
        start,
        isOnline(run, false) ? BatchSize.ONLINE : BatchSize.FULL,
        Steps.IN_METRIC);
  }

  @Override
  protected Ending descend(double[] x) {
    refreshNext();
    while (track(x)) {
      if (isStationary()) {
        return Ending.CONVERGED;
      }
      step(x, rate);
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    double s1 = batchSize.get();
    s2 = parameters.count("mini-batch", () -> Math.sqrt(s1), batchSize::miniBatch);
    q = parameters.count("epoch-length", () -> Math.sqrt(s1), () -> batchSize.steps(s2));
    rate = stepRule.size(() -> 1 / (2 * constants.smoothness()), q);
  }

  @Override
  protected double work() {
    return 40 * descentSteps() * 3 * s2;
  }
}
