package org.unsaddle.solver.internal.baseline;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.Ending;
import org.unsaddle.solver.internal.Run;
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
  private final Probation probation;
  private final double[] gradient;
  private double eta;
  private double threshold;

  /** Prepares a run from {@code start}. */
  public PerturbedGd(Run run, double[] start) {
    super(run, start);
    probation = new Probation(run, course, constants);
    gradient = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (!course.isWithin(threshold)) {
        course.move(x, eta, course.gradient());
      } else if (!kickEscapes(x)) {
        return Ending.CONVERGED;
      }
    }
    return course.ending();
  }

  private boolean kickEscapes(double[] x) {
    constants.moveTo(x);
    double step = numbers.adapts("step") ? 1 / constants.smoothness() : eta;
    double radius = radius();
    return probation.escapes(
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
          return course.move(point, length, gradient);
        });
  }

  @Override
  protected void choose() {
    eta = course.step(() -> 1 / constants.smoothness());
    threshold = numbers.real("threshold", () -> run.eps() / (chi() * chi()), run::eps);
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
    return numbers.real(
        "radius",
        () -> threshold / constants.smoothness(),
        () -> 1e-2 * Constants.lengthAt(course.point()));
  }

  private double drop(double radius) {
    return numbers.real(
        "drop",
        () -> Math.sqrt(Math.pow(numbers.eps(), 3) / constants.rho()) / Math.pow(chi(), 3),
        () -> probation.curvature() * radius * radius / 4);
  }

  private long waitingSteps(double step) {
    return numbers.count(
        "wait",
        () -> chi() * constants.smoothness() / Math.sqrt(constants.rho() * numbers.eps()),
        () -> probation.length(step));
  }

  private double chi() {
    double risk = run.options().failureProbability();
    return 3 * Math.max(4, Math.log(run.dimension() * descentSteps() / risk));
  }
}
