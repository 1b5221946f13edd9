package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.curvature.internal.Search;
import org.unsaddle.problem.internal.Hessian;

/**
 * Randomised Lanczos on the full Hessian: Kuczyński and Woźniakowski, "Estimating the largest
 * eigenvalue by the power and Lanczos algorithms with a random start".
 *
 * <p>Departures: (1) it stops by the bound of {@link LanczosCheck}, which needs no ‖H‖, and not
 * after a count fixed in advance; (2) a stream is searched on a {@link FixedSample}.
 */
public final class LanczosFinder extends Finder {
  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS = Set.of(Probe.BATCH);

  /** A finder for one run. */
  public LanczosFinder() {
    super(false);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    return FixedSample.whole(probe, hessian -> attempt(probe, hessian));
  }

  private static Attempt attempt(Probe probe, Hessian hessian) {
    Search search = probe.search();
    if (search.epsH() > 0 || probe.firstSmoothness(() -> probe.products().norm(hessian)) > 0) {
      Direction direction =
          new LanczosCheck(search.engine(), search.random(), search.failureProbability())
              .run(hessian, probe.tolerance(), probe.tolerance() / 2)
              .direction();
      if (direction != null) {
        return new Attempt(direction.vector(), probe.isNegative(direction.curvature()));
      }
    }
    return new Attempt(probe.start(), false);
  }
}
