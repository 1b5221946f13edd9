package org.unsaddle.solver.internal.spider;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * SPIDER-SFO: Fang, Li, Lin and Zhang, Algorithm 1, with Option I (normalised steps) or Option II
 * (clipped steps), online or on a finite sum.
 *
 * <p>Departures: there is no count K; a small estimate is confirmed by a refresh, which under
 * adaptive parameters comes as soon as ‖v‖ is an eighth of the last one; in the metric q is
 * S₁/(2S₂), and at least 8; 2ε̃ is the run's ε; and Option II returns the first refresh whose
 * gradient is small, not a random iterate.
 */
public final class SpiderSfo extends Spider {
  private final boolean optionTwo;

  /** Prepares a run from {@code start}. */
  public SpiderSfo(Run run, double[] start) {
    super(run, start);
    optionTwo = parameters.isSecond("option", false, "1 (Option I) or 2 (Option II)");
  }

  @Override
  protected Ending descend(double[] x) {
    refreshNext();
    while (track(x)) {
      if (isStationary()) {
        return Ending.CONVERGED;
      }
      if (optionTwo) {
        clippedStep(x);
      } else {
        normalisedStep(x);
      }
    }
    return safeguard.ending();
  }
}
