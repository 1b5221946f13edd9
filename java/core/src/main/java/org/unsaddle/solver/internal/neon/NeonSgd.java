package org.unsaddle.solver.internal.neon;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.NegativeCurvature;

/**
 * NEON-SGD: Xu, Jin and Yang, "First-order stochastic algorithms for escaping from saddle points in
 * almost linear time", Algorithm 2.
 *
 * <p>Departures: the constant c of the curvature step is 1/2, where the proof's is too small to
 * move; m₃ = m₁; and sign(0) is +1.
 */
public final class NeonSgd extends Method {
  private final NegativeCurvature curvature;
  private double eta;

  /** Prepares a run from {@code start}. */
  public NeonSgd(Run run, double[] start) {
    super(run, start, BatchSize.ONLINE);
    curvature = new NegativeCurvature(this, 0.5, NegativeCurvature.Sign.DOWNHILL);
  }

  @Override
  protected Ending descend(double[] x) {
    curvature.enter();
    while (snapshot(x)) {
      if (!snapshot.isStationary()) {
        stepRule.move(x, eta, snapshot.gradient());
        continue;
      }
      Direction u = curvature.searchSample();
      if (u == null || !curvature.escape(x, u)) {
        return Ending.CONVERGED;
      }
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    eta = stepRule.size(() -> 1 / constants.smoothness());
    curvature.choose();
  }

  @Override
  protected double work() {
    return descentSteps() * batchSize.get() + curvature.searchWork(1);
  }
}
