package org.unsaddle.solver.internal.baseline;

import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * Proximal SVRG: Reddi, Sra, Póczos and Smola, "Proximal stochastic methods for nonsmooth nonconvex
 * finite-sum optimization", with b = n^(2/3), n^(1/3) steps an epoch and η = 1/(3L).
 *
 * <p>Departures: it returns the first snapshot whose gradient is small, not a random iterate; and
 * in the metric its steps taper.
 */
public final class Svrg extends Method {
  private final VarianceReduction estimator;
  private long b;
  private long m;
  private double eta;

  /** Prepares a run from {@code start}. */
  public Svrg(Run run, double[] start) {
    super(run, start, BatchSize.FULL);
    estimator = new VarianceReduction(this);
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      estimator.epoch(x, m, b, eta);
    }
    return safeguard.ending();
  }

  @Override
  protected void choose() {
    double n = batchSize.get();
    b = parameters.count("mini-batch", () -> Math.cbrt(n * n), batchSize::miniBatch);
    m = parameters.count("epoch-length", () -> Math.floor(Math.cbrt(n)), () -> batchSize.steps(b));
    eta = stepRule.size(() -> 1 / (3 * constants.smoothness()), m);
  }

  @Override
  protected double work() {
    return 18 * descentSteps() * (2 * b + (double) batchSize.get() / m);
  }
}
