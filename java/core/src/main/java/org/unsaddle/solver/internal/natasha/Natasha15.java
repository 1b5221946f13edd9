package org.unsaddle.solver.internal.natasha;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * Natasha1.5 with its pruning: Allen-Zhu, "Natasha 2: faster non-convex optimization than SGD",
 * Algorithms 3 and 4.
 *
 * <p>Departures: those of {@link NatashaEpoch} and {@link Sgd3}; the epochs end at the first
 * snapshot whose gradient is small, and that last x̂ is pruned; samples are drawn with replacement.
 */
public final class Natasha15 extends Method {
  private final NatashaEpoch epoch;
  private final BallPenalty noPenalty = new BallPenalty(0);

  /** Prepares a run from {@code start}. */
  public Natasha15(Run run, double[] start) {
    super(run, start, BatchSize.ONLINE);
    epoch = new NatashaEpoch(this, run, stepRule, parameters, batchSize);
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        new Sgd3(this, run, stepRule, parameters, batchSize, noPenalty)
            .prune(x, localSmoothness(), constants, constants::sigma);
        safeguard.settle(x);
        return Ending.CONVERGED;
      }
      epoch.run(x, noPenalty, false);
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    epoch.choose(constants::smoothness, constants::smoothness, constants::sigma, 8);
  }

  @Override
  protected double work() {
    return epoch.work(constants.gap());
  }
}
