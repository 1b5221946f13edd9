package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;

/**
 * Oja's algorithm, as in Theorem 5.1 and Lemma 5.3 of Allen-Zhu, "Natasha 2: faster non-convex
 * optimization than SGD": the power method with a fresh sample's Hessian at every step.
 *
 * <p>Departures: (1) the lemma's step Θ(√T) is a misprint for Θ(1/√T); (2) it measures the latest
 * iterate whenever the recent ones average below −ε_H/2, not one drawn at random at the end; (3) it
 * ends once the iterate has grown too little to hide an eigenvalue below −ε_H; (4) adaptive
 * searches make one run on the schedule of {@link OnlinePower}, bounded by {@link SearchBudget}.
 */
public final class OjaFinder extends Finder {
  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS = PowerFinder.PARAMETERS;

  /** One run of Lemma 5.3 fails at most this often. */
  private static final double RUN_FAILURE = 0.2;

  /** A finder for one run. */
  public OjaFinder() {
    super(false);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    OnlinePower oja = new OnlinePower(probe);
    if (!probe.isPaper()) {
      return oja.adapt(Double.POSITIVE_INFINITY);
    }
    long size = probe.batchSize(1);
    double l = oja.termSmoothness();
    double steps = probe.steps(Math.pow(2 * l * probe.logOdds() / probe.tolerance(), 2), size);
    double eta = probe.tuning().get(Probe.STEP, () -> 1 / (l * Math.sqrt(steps)));
    double runs = Math.log(probe.search().failureProbability()) / Math.log(RUN_FAILURE);
    return oja.repeat(runs, steps, size, eta);
  }
}
