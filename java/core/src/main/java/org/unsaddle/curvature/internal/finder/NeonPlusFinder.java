package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;

/**
 * NEON+, from the long version of Xu, Jin and Yang, "First-order stochastic algorithms for escaping
 * from saddle points in almost linear time": Nesterov's method on f(x + u) − f(x) − ∇f(x)ᵀu with
 * momentum ζ = 1 − √(ηγ), and one gradient a step.
 *
 * <p>Departures: those of {@link NeonFinder}. The test on curvature replaces both tests on values.
 */
public final class NeonPlusFinder extends Finder {
  private static final String MOMENTUM = "finder-momentum";

  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS =
      Set.of(Probe.SMOOTHNESS, Probe.STEP, Probe.STEPS, Probe.BATCH, MOMENTUM);

  /** A finder for one run. */
  public NeonPlusFinder() {
    super(true);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    return FixedSample.growing(probe, h -> Amplifier.run(probe, h, l -> plan(probe, l)));
  }

  private static Amplifier.Plan plan(Probe probe, double smoothness) {
    double eta = probe.tuning().get(Probe.STEP, () -> 1 / smoothness);
    double rate = Math.min(1, Math.sqrt(eta * probe.tolerance()));
    double zeta = probe.tuning().get(MOMENTUM, () -> 1 - rate);
    double steps = 2 * (probe.logOdds() - 2 * Math.log(rate)) / rate;
    return new Amplifier.Plan(u -> Recurrence.momentum(u, eta, zeta), steps);
  }
}
