package org.unsaddle.solver.internal.neon;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.solver.internal.baseline.Scsg;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.NegativeCurvature;

/**
 * NEON-SCSG: Xu, Jin and Yang, "First-order stochastic algorithms for escaping from saddle points
 * in almost linear time", Algorithms 3 and 4. Every epoch is followed by a search.
 *
 * <p>Departures: the sample that tests the gradient also opens the next epoch, which starts from
 * y_j when nothing was found; the step has the factor 1/L that the paper omits; the constant c of
 * the curvature step is 1/2; and the paper's 2ε is the run's ε.
 */
public final class NeonScsg extends Scsg {
  private final NegativeCurvature curvature;

  /** Prepares a run from {@code start}. */
  public NeonScsg(Run run, double[] start) {
    super(run, start, BatchSize.ONLINE);
    curvature = new NegativeCurvature(this, 0.5, NegativeCurvature.Sign.RANDOM);
  }

  @Override
  protected Ending descend(double[] x) {
    curvature.enter();
    boolean going = snapshot(x);
    while (going) {
      epoch(x);
      if (!snapshot(x)) {
        break;
      }
      boolean stationary = snapshot.isStationary();
      Direction u = curvature.searchSample();
      if (u != null && curvature.escape(x, u)) {
        going = snapshot(x);
      } else if (stationary) {
        return Ending.CONVERGED;
      }
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    super.choose();
    curvature.choose();
  }

  @Override
  protected double work() {
    return super.work() + curvature.searchWork(super.work() / (3.0 * batchSize.get()));
  }
}
