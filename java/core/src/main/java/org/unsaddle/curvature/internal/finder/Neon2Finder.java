package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.problem.internal.Batch;

/**
 * Neon2: Allen-Zhu and Li, "Neon2: finding local minima via first-order oracles". On samples it is
 * the online method, Oja's algorithm on gradient differences with each candidate checked on fresh
 * terms. On a whole function it is the deterministic one, a Chebyshev recurrence in backward form.
 *
 * <p>Departures: (1) each difference is taken at a radius just above rounding and scaled; (2) it
 * tests the iterate's curvature, not its length, and ends early either way, see {@link Amplifier};
 * (3) on a finite sum an adaptive search hands over from the online to the deterministic method
 * once that is the cheaper, in place of the paper's SVRG variant; (4) adaptive searches follow the
 * schedule of {@link OnlinePower} and are bounded by {@link SearchBudget}.
 */
public final class Neon2Finder extends Finder {
  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS = PowerFinder.PARAMETERS;

  /** A finder for one run. */
  public Neon2Finder() {
    super(true);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    boolean stream = probe.terms() == Batch.UNLIMITED;
    if (probe.canSample() || probe.isBatchFixed()) {
      OnlinePower online = new OnlinePower(probe);
      if (probe.isPaper()) {
        return boost(probe, online);
      }
      if (stream || probe.isBatchFixed()) {
        return online.adapt(Double.POSITIVE_INFINITY);
      }
      double passes = Math.sqrt(online.smoothness() / probe.tolerance());
      Direction direction =
          online.adapt(
              Math.min(passes * probe.products().cost(probe.terms()), probe.remaining() / 4));
      if (direction != null || online.hasRuledOut()) {
        return direction;
      }
    }
    return FixedSample.whole(probe, h -> Amplifier.run(probe, h, l -> chebyshev(probe, l)));
  }

  private static @Nullable Direction boost(Probe probe, OnlinePower online) {
    long size = probe.batchSize(1);
    double l = online.termSmoothness();
    double eta =
        probe.tuning().get(Probe.STEP, () -> Math.min(1, size * probe.tolerance() / (4 * l)) / l);
    double steps = 2 * Math.log(100.0 * probe.dimension()) / (eta * probe.tolerance());
    double runs = -Math.log(probe.search().failureProbability());
    return online.repeat(runs, probe.steps(steps, size), size, eta);
  }

  private static Amplifier.Plan chebyshev(Probe probe, double smoothness) {
    double delta = probe.tolerance();
    double growth = (1 + 2 * Math.sqrt(1 + smoothness / delta)) * Math.sqrt(probe.dimension());
    double excess = delta / (4 * smoothness);
    double steps =
        Math.log(2 * growth / probe.search().failureProbability())
            / Math.log1p(excess + Math.sqrt(excess * (2 + excess)));
    return new Amplifier.Plan(u -> Recurrence.chebyshev(u, smoothness, 0.75 * delta), steps);
  }
}
