package org.unsaddle.solver.internal.gose;

import org.unsaddle.solver.internal.baseline.Scsg;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;

/**
 * GOSE-Stochastic and GOSE-FiniteSum: Yu, Zou and Gu, "Saving gradient and negative curvature
 * computations: finding local minima more efficiently", Algorithms 4 and 6. They differ in the
 * snapshot (B samples or all terms), the threshold (ε/2 or ε) and the theorem's b and η.
 *
 * <p>Departures: there is no limit K on the iterations; b is kept between 1 and B; and that of
 * {@link OneStepEscape}.
 */
public final class GoseScsg extends Scsg {
  private final OneStepEscape escape;
  private final boolean online;

  private GoseScsg(Run run, double[] start, boolean online) {
    super(run, start, online ? BatchSize.ONLINE : BatchSize.FULL);
    this.online = online;
    escape = new OneStepEscape(this);
  }

  /** Algorithm 4. */
  public static GoseScsg stochastic(Run run, double[] start) {
    return new GoseScsg(run, start, true);
  }

  /** Algorithm 6. */
  public static GoseScsg finiteSum(Run run, double[] start) {
    return new GoseScsg(run, start, false);
  }

  @Override
  protected Ending descend(double[] x) {
    boolean going = snapshot(x);
    escape.enter(snapshot.batch().isAll() && !snapshot.isStationary());
    for (; going; going = snapshot(x)) {
      if (!snapshot.isWithin(online ? run.eps() / 2 : run.eps())) {
        epoch(x);
      } else if (!escape.from(x)) {
        return Ending.CONVERGED;
      }
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    super.choose();
    escape.curvature().choose();
  }

  /** ρ⁶·V·ε⁴/(L³·ε_H⁹) online, in factors that cannot overflow; 1 on a finite sum. */
  @Override
  protected double paperMiniBatch() {
    if (!online) {
      return 1;
    }
    double epsH = escape.curvature().epsH();
    return Math.pow(constants.rho() * parameters.eps() / (epsH * epsH), 6)
        * Math.pow(epsH / constants.smoothness(), 3)
        * (constants.variance() / Math.pow(parameters.eps(), 2));
  }

  @Override
  protected double work() {
    return super.work() + escape.curvature().searchWork(1);
  }

  @Override
  protected double paperShare() {
    return online ? super.paperShare() : 1;
  }
}
