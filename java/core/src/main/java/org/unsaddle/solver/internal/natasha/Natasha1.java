package org.unsaddle.solver.internal.natasha;

import java.util.function.DoubleSupplier;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * Natasha and its full method: Allen-Zhu, "Natasha: faster non-convex stochastic optimization via
 * strongly non-convex parameter", Algorithm 1 and Section 3.
 *
 * <p>Departures: those of {@link NatashaEpoch}; the epochs end at the first snapshot whose gradient
 * is small, and that last x̂ is pruned; the pruned point is kept only if its gradient is smaller;
 * and the full method, whose parameters the paper omits, takes those of the base method with ℓ₁ℓ₂
 * in the place of L², which gives the complexity that Section 1.4 states.
 */
public final class Natasha1 extends Method {
  private static final int PRUNING_EPOCHS = 2;

  private final NatashaEpoch epoch;
  private final BallPenalty noPenalty = new BallPenalty(0);
  private final boolean full;

  private Natasha1(Run run, double[] start, boolean full) {
    super(run, start, BatchSize.FULL);
    this.full = full;
    epoch = new NatashaEpoch(this, run, stepRule, parameters, batchSize);
  }

  /** The base method. */
  public static Natasha1 base(Run run, double[] start) {
    return new Natasha1(run, start, false);
  }

  /** The full method, which also retracts by momentum. */
  public static Natasha1 full(Run run, double[] start) {
    return new Natasha1(run, start, true);
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        epoch.minimizeRegularised(x, isPlain() ? PRUNING_EPOCHS : 1);
        safeguard.settle(x);
        return Ending.CONVERGED;
      }
      epoch.run(x, noPenalty, full);
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    DoubleSupplier ell = full ? constants::twoSidedSmoothness : constants::smoothness;
    epoch.choose(constants::smoothness, ell, constants::sigma, 4);
  }

  @Override
  protected double work() {
    return epoch.work(constants.gap());
  }
}
