package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;

/**
 * NEON: Algorithm 1 and Lemmas 3 and 4 of Xu, Jin and Yang, "First-order stochastic algorithms for
 * escaping from saddle points in almost linear time". It iterates u ← u − η(∇f(x + u) − ∇f(x)) on
 * one mini-batch, with one gradient a step.
 *
 * <p>Departures: (1) each difference is taken at a radius just above rounding and scaled, since the
 * paper's radius vanishes in x + u; (2) it tests the curvature of u and not the drop in f, which
 * drowns in rounding, and ends early either way, see {@link Amplifier}; (3) the step is 1/L, where
 * the proof takes about 10⁻¹¹/L; (4) the mini-batch is a {@link FixedSample}; (5) adaptive searches
 * are bounded by {@link SearchBudget}.
 */
public final class NeonFinder extends Finder {
  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS = PowerFinder.PARAMETERS;

  /** The least ĉ that Lemma 3 admits. */
  private static final double C_HAT = 8;

  /** A finder for one run. */
  public NeonFinder() {
    super(true);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    return FixedSample.growing(probe, h -> Amplifier.run(probe, h, l -> plan(probe, l)));
  }

  private static Amplifier.Plan plan(Probe probe, double smoothness) {
    double eta = PowerFinder.step(probe, smoothness);
    double gamma = probe.tolerance();
    double steps = C_HAT * (probe.logOdds() + Math.log(smoothness / gamma)) / (eta * gamma);
    return new Amplifier.Plan(u -> Recurrence.power(u, eta), steps);
  }
}
