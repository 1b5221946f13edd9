package org.unsaddle.solver.internal.gose;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * GOSE-Deterministic: Yu, Zou and Gu, "Saving gradient and negative curvature computations: finding
 * local minima more efficiently", Algorithm 2.
 *
 * <p>Departure: those of {@link GuardedAgd} and {@link OneStepEscape}.
 */
public final class Gose extends Method {
  private final GuardedAgd agd;
  private final OneStepEscape escape;

  /** Prepares a run from {@code start}. */
  public Gose(Run run, double[] start) {
    super(run, start);
    agd = new GuardedAgd(run, parameters, constants);
    escape = new OneStepEscape(this);
  }

  @Override
  protected Ending descend(double[] x) {
    boolean going = snapshot(x);
    escape.enter(!snapshot.isStationary());
    for (; going; going = snapshot(x)) {
      if (!snapshot.isStationary()) {
        agd.iterate(x, snapshot.norm());
      } else if (!escape.from(x)) {
        return Ending.CONVERGED;
      }
    }
    return agd.isBlocked() ? Ending.NON_FINITE : safeguard.ending();
  }

  @Override
  protected void choose() {
    agd.choose();
    escape.curvature().choose();
  }

  @Override
  protected double work() {
    double steps =
        Math.sqrt(constants.smoothness())
            * Math.pow(constants.rho(), 0.25)
            * constants.gap()
            / Math.pow(parameters.eps(), 1.75);
    return steps * batchSize.get();
  }
}
