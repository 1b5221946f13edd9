package org.unsaddle.solver.internal.spider;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.NegativeCurvature;

/**
 * SPIDER-SFO⁺: Fang, Li, Lin and Zhang, Section 4 and the long version. Each block opens with a
 * search, and then takes K = δ/(ρη) steps of length η: along what was found, with one random sign,
 * or else as Option I. The steps are short so that the estimator stays accurate.
 *
 * <p>Departures: those of {@link SpiderSfo}; a block opens with a refresh; it returns only from a
 * point that it has just searched; and an adaptive curvature block is one searched step.
 */
public final class SpiderSfoPlus extends Spider {
  private final NegativeCurvature curvature;
  private long blockLength;

  /** Prepares a run from {@code start}. */
  public SpiderSfoPlus(Run run, double[] start) {
    super(run, start);
    curvature = new NegativeCurvature(this, 1, NegativeCurvature.Sign.RANDOM);
  }

  @Override
  protected Ending descend(double[] x) {
    curvature.enter();
    for (refreshNext(); track(x); refreshNext()) {
      boolean stationary = isStationary();
      Direction w = curvature.search();
      if (w != null && !curvature.isSearched()) {
        if (!curvatureBlock(x, w.vector())) {
          break;
        }
      } else if (w == null || !curvature.escape(x, w)) {
        if (stationary) {
          return Ending.CONVERGED;
        }
        if (!gradientBlock(x)) {
          break;
        }
      }
    }
    return safeguard.ending();
  }

  private boolean curvatureBlock(double[] x, double[] w) {
    long steps = blockLength;
    double eta = (run.random().nextBoolean() ? 1 : -1) * curvature.length() / steps;
    run.countEscape();
    for (long k = 0; k < steps; k++) {
      if (k > 0 && !track(x)) {
        return false;
      }
      Vectors.axpy(-eta, w, x);
      safeguard.jump();
    }
    return true;
  }

  private boolean gradientBlock(double[] x) {
    long steps = blockLength;
    for (long k = 0; k < steps; k++) {
      if (k > 0 && !track(x)) {
        return false;
      }
      if (isStationary()) {
        break;
      }
      normalisedStep(x);
    }
    return true;
  }

  @Override
  protected void choose() {
    super.choose();
    blockLength =
        parameters.count(
            "block-length",
            () -> curvature.length() / (rate * accuracy),
            () -> 16.0 * Math.max(4, q));
  }

  @Override
  protected double work() {
    return super.work() + curvature.searchWork(4 * descentSteps() * n0() / blockLength);
  }
}
