package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;

/**
 * The power method on I − ηH with the full Hessian, as in equation (12) and Lemma 2 of Xu, Jin and
 * Yang, "First-order stochastic algorithms for escaping from saddle points in almost linear time".
 *
 * <p>Departures: (1) it ends early either way, see {@link Amplifier}; (2) a stream is searched on a
 * {@link FixedSample}; (3) adaptive searches are bounded by {@link SearchBudget}.
 */
public final class PowerFinder extends Finder {
  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS =
      Set.of(Probe.SMOOTHNESS, Probe.STEP, Probe.STEPS, Probe.BATCH);

  /** A finder for one run. */
  public PowerFinder() {
    super(false);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    return FixedSample.whole(probe, h -> Amplifier.run(probe, h, l -> plan(probe, l)));
  }

  private static Amplifier.Plan plan(Probe probe, double smoothness) {
    double eta = step(probe, smoothness);
    double log = probe.logOdds() - Math.log(probe.search().failureProbability());
    return new Amplifier.Plan(u -> Recurrence.power(u, eta), log / (eta * probe.tolerance()));
  }

  /** The theorems take 1/L; any step below 2/L damps the positive curvature. */
  static double step(Probe probe, double smoothness) {
    return probe.tuning().get(Probe.STEP, () -> (probe.isPaper() ? 1 : 1.75) / smoothness);
  }
}
