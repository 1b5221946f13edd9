package org.unsaddle.solver.internal.baseline;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Method;

/** Proximal gradient descent, with the step 1/L of Nesterov's analysis. */
public final class GradientDescent extends Method {
  private double eta;

  /** Prepares a run from {@code start}. */
  public GradientDescent(Run run, double[] start) {
    super(run, start);
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      stepRule.move(x, eta, snapshot.gradient());
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    eta = stepRule.size(() -> 1 / constants.smoothness());
  }

  @Override
  protected double work() {
    return 2 * descentSteps() * batchSize.get();
  }
}
