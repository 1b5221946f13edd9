package org.unsaddle.curvature.internal.finder;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.CurvatureFinder;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Search;

/** What the finders share: the budget that one run's searches carry from each to the next. */
abstract class Finder implements CurvatureFinder {
  private final SearchBudget budget = new SearchBudget();
  private final boolean gradientsOnly;

  Finder(boolean gradientsOnly) {
    this.gradientsOnly = gradientsOnly;
  }

  @Override
  public final @Nullable Direction find(Search search) {
    Probe probe = new Probe(search, gradientsOnly, budget);
    return probe.finish(search(probe));
  }

  /** Returns a direction that {@link Probe#confirm} has passed, or null. */
  abstract @Nullable Direction search(Probe probe);
}
