package org.unsaddle.solver.internal.natasha;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.NegativeCurvature;

/**
 * Natasha2: Allen-Zhu, "Natasha 2: faster non-convex optimization than SGD", Algorithm 5. Every
 * iteration searches, and then steps either along negative curvature or through one Natasha1.5
 * epoch that a penalty holds near y_k. NEON-Natasha (Xu, Jin and Yang, Section 4.3) is the same
 * with the search made on one sample.
 *
 * <p>Departures: those of {@link NatashaEpoch} and {@link Sgd3}; L̃ ≥ 5L and 3δ ≤ σ̃ ≤ L̃, as the
 * text needs; the adaptive penalty has the weight 1/(4α), and a radius of the distance that the
 * epoch would cover at the snapshot's gradient, not δ/L₂; and in place of a count N₁ it ends where
 * the gradient is small and the search finds nothing, and prunes that point.
 */
public final class Natasha2 extends Method {
  private final NatashaEpoch epoch;
  private final NegativeCurvature curvature;
  private final BallPenalty penalty;
  private final boolean onSample;
  private double weight;
  private double radius;

  private Natasha2(Run run, double[] start, boolean onSample) {
    super(run, start, BatchSize.ONLINE);
    this.onSample = onSample;
    epoch = new NatashaEpoch(this, run, stepRule, parameters, batchSize);
    curvature = new NegativeCurvature(this, 1, NegativeCurvature.Sign.RANDOM);
    penalty = new BallPenalty(run.dimension());
  }

  /** Natasha2 itself. */
  public static Natasha2 withOja(Run run, double[] start) {
    return new Natasha2(run, start, false);
  }

  /** NEON-Natasha. */
  public static Natasha2 withNeon(Run run, double[] start) {
    return new Natasha2(run, start, true);
  }

  @Override
  protected Ending descend(double[] y) {
    curvature.enter();
    while (snapshot(y)) {
      boolean stationary = snapshot.isStationary();
      Direction v = onSample ? curvature.searchSample() : curvature.search();
      if (v != null && curvature.escape(y, v)) {
        continue;
      }
      penalty.set(y, weight, radius);
      if (stationary) {
        new Sgd3(this, run, stepRule, parameters, batchSize, penalty)
            .prune(y, localSmoothness(), constants, this::paperSigma);
        safeguard.settle(y);
        return Ending.CONVERGED;
      }
      epoch.run(y, penalty, false);
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    epoch.choose(this::paperSmoothness, this::paperSmoothness, this::paperSigma, 8);
    curvature.choose();
    weight = parameters.adapts("L") ? 1 / (4 * epoch.step()) : constants.smoothness();
    // An epoch leaves the adaptive ball only if the gradient grows on its way.
    radius =
        parameters.real(
            "radius",
            () -> curvature.epsH() / constants.rho(),
            () -> epoch.reach() * snapshot.slope());
  }

  @Override
  protected double work() {
    double work = epoch.work(constants.gap());
    return work + curvature.searchWork(work / (3.0 * batchSize.get()));
  }

  /** L̃. */
  private double paperSmoothness() {
    return Math.max(5 * constants.smoothness(), paperSigma());
  }

  /** σ̃, by lines 1 to 5. */
  private double paperSigma() {
    double l = constants.smoothness();
    double delta = curvature.epsH();
    double boundary = constants.rho() * Math.cbrt(constants.variance() * parameters.eps()) / delta;
    if (boundary >= l) {
      return Math.max(3 * delta, boundary);
    }
    double noise = Math.max(Math.sqrt(constants.variance()), parameters.eps());
    return Math.max(3 * delta, l * Math.max(Math.pow(boundary / l, 3), parameters.eps() / noise));
  }
}
