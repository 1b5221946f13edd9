package org.unsaddle.curvature.internal.finder;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Search;

/**
 * How much work the searches of one run may take.
 *
 * <p>Ruling out curvature below −ε_H can take ‖H‖/ε_H steps and more, while the certificate does it
 * in far fewer and has the last word. So an adaptive search gives up after a fixed amount of work.
 * A search that follows an empty one gets much less, but goes on from where that one stopped. When
 * the certificate objects the tolerance is halved, and then the allowance doubles.
 */
final class SearchBudget {
  /** In the nominal nanoseconds of {@link Traits}, so that a seed fixes a run. */
  private static final double FULL_COST = 5e8;

  private static final double FULL_PASSES = 400;
  private static final double FOLLOW_UP_SHARE = 1.0 / 32;

  private double level = 1;
  private double lastTolerance = Double.NaN;
  private boolean lastWasEmpty;
  private double @Nullable [] unfinished;

  /** The work that the next search may take. */
  double allowance(Search search) {
    double full = Math.max(FULL_COST, FULL_PASSES * search.oracle().traits().productCost());
    boolean tightened = search.epsH() < lastTolerance && search.epsH() <= lastTolerance / 2;
    lastTolerance = search.epsH();
    if (tightened && unfinished != null) {
      level *= 2;
    }
    return level * full * (lastWasEmpty && !tightened ? FOLLOW_UP_SHARE : 1);
  }

  /** The iterate of the last search if that ran out of work, else null. */
  double @Nullable [] unfinished() {
    return unfinished;
  }

  /** Records how a search ended. */
  void record(boolean found, double @Nullable [] cutShortAt) {
    lastWasEmpty = !found;
    unfinished = found ? null : cutShortAt;
  }
}
