package org.unsaddle.solver.internal.natasha;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BallPenalty;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * repeatSVRG: Allen-Zhu, "Natasha: faster non-convex stochastic optimization via strongly
 * non-convex parameter", Section 2.1. Each iteration minimises the convex F + σ‖x − x_t‖² by
 * accelerated SVRG, here Allen-Zhu's Katyusha X, which admits terms that are not convex.
 *
 * <p>Departure: an inner solve ends once its gradient is below σ‖x − x_t‖, the accuracy that the
 * outer analysis needs, or after the epochs that should have achieved that.
 */
public final class RepeatSvrg extends Method {
  private static final int FEWEST_STEPS = 4;

  /** The adaptive mησ, which makes a subproblem last a few epochs. */
  private static final double CONDITIONING = 0.05;

  private final VarianceReduction estimator;
  private final BallPenalty regulariser;
  private final double[] y;
  private final double[] earlierY;
  private final double[] gradient;
  private long b;
  private long m;
  private double eta;
  private double sigma;
  private double tau;
  private long epochs;

  /** Prepares a run from {@code start}. */
  public RepeatSvrg(Run run, double[] start) {
    super(run, start, BatchSize.FULL);
    estimator = new VarianceReduction(this);
    regulariser = new BallPenalty(start.length);
    y = new double[start.length];
    earlierY = new double[start.length];
    gradient = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      regulariser.set(x, sigma);
      katyushaX(x);
    }
    return safeguard.ending();
  }

  private void katyushaX(double[] x) {
    Vectors.copy(x, y);
    Vectors.copy(x, earlierY);
    for (long k = 0; k < epochs; k++) {
      for (int j = 0; j < x.length; j++) {
        x[j] += (1.5 * (y[j] - x[j]) - (1 - tau) * (earlierY[j] - x[j])) / (1 + tau);
      }
      run.proximal().project(x);
      Vectors.copy(estimator.anchorAt(x), gradient);
      regulariser.addGradient(x, gradient);
      double moved = Vectors.distance(x, regulariser.centre());
      if (k > 0 && run.proximal().stationarity(x, gradient) <= sigma * moved) {
        return;
      }
      Vectors.copy(y, earlierY);
      Vectors.copy(x, y);
      if (!estimator.descend(y, m, b, eta, regulariser)) {
        break;
      }
    }
    Vectors.copy(y, x);
  }

  @Override
  protected void choose() {
    double n = batchSize.get();
    b = parameters.count("mini-batch", () -> 1, batchSize::miniBatch);
    m =
        parameters.count(
            "epoch-length",
            () -> Math.max(2, n / b),
            () -> Math.max(FEWEST_STEPS, batchSize.steps(b)));
    eta =
        stepRule.size(
            () ->
                Math.min(1, Math.sqrt((double) b / m))
                    / (2 * (constants.smoothness() + 2 * constants.sigma())),
            m);
    sigma = parameters.real("sigma", constants::sigma, () -> CONDITIONING / (m * eta));
    tau = Math.min(0.5, Math.sqrt(m * eta * sigma) / 2);
    epochs = parameters.count("inner-epochs", () -> 10 / tau, () -> Math.min(100, 1 / tau));
  }

  @Override
  protected double work() {
    double iterations = sigma * constants.gap() / Math.pow(parameters.eps(), 2);
    return iterations * (batchSize.get() + 2.0 * m * b) / tau;
  }
}
