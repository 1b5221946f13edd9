package org.unsaddle.solver.internal.baseline;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Constants;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * Perturbed gradient descent: Jin, Ge, Netrapalli, Kakade and Jordan, "How to escape saddle points
 * efficiently", Algorithm 2, with c = 1. Where the gradient is small it adds a kick from a ball.
 *
 * <p>Departures: the wait after a kick ends as soon as f has dropped; and the drop required stays
 * above rounding.
 */
public final class PerturbedGd extends Method {
  private final EscapeCriterion criterion;
  private final double[] gradient;
  private double eta;
  private double threshold;

  /** Prepares a run from {@code start}. */
  public PerturbedGd(Run run, double[] start) {
    super(run, start);
    criterion = new EscapeCriterion(run, snapshot, safeguard, constants);
    gradient = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (!snapshot.isWithin(threshold)) {
        stepRule.move(x, eta, snapshot.gradient());
      } else if (!kickEscapes(x)) {
        return Ending.CONVERGED;
      }
    }
    return safeguard.ending();
  }

  private boolean kickEscapes(double[] x) {
    constants.moveTo(x);
    double step = parameters.adapts("step") ? 1 / constants.smoothness() : eta;
    double radius = radius();
    return criterion.escapes(
        x,
        waitingSteps(step),
        step,
        drop(radius),
        (point, t, length, shrink) -> {
          if (t == 0) {
            double reach = Math.pow(run.random().nextDouble(), 1.0 / point.length);
            Vectors.randomUnit(run.random(), gradient);
            Vectors.axpy(shrink * radius * reach, gradient, point);
          }
          run.oracle().evaluate(Batch.ALL, point, gradient);
          return stepRule.move(point, length, gradient);
        });
  }

  @Override
  protected void choose() {
    eta = stepRule.size(() -> 1 / constants.smoothness());
    threshold = parameters.real("threshold", () -> run.eps() / (chi() * chi()), run::eps);
    if (run.tuning().isPaper()) {
      drop(radius());
      waitingSteps(eta);
    }
  }

  @Override
  protected double work() {
    return descentSteps() * Math.pow(chi(), 4) * batchSize.get();
  }

  private double radius() {
    return parameters.real(
        "radius",
        () -> threshold / constants.smoothness(),
        () -> 1e-2 * Constants.lengthAt(snapshot.point()));
  }

  private double drop(double radius) {
    return parameters.real(
        "drop",
        () -> Math.sqrt(Math.pow(parameters.eps(), 3) / constants.rho()) / Math.pow(chi(), 3),
        () -> criterion.curvature() * radius * radius / 4);
  }

  private long waitingSteps(double step) {
    return parameters.count(
        "wait",
        () -> chi() * constants.smoothness() / Math.sqrt(constants.rho() * parameters.eps()),
        () -> criterion.length(step));
  }

  private double chi() {
    double risk = run.options().failureProbability();
    return 3 * Math.max(4, Math.log(run.dimension() * descentSteps() / risk));
  }
}
