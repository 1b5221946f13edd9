package org.unsaddle.solver.internal.baseline;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Constants;

/**
 * Adam: Kingma and Ba, "Adam: a method for stochastic optimization", Algorithm 1. Its paper
 * parameters are that paper's defaults.
 *
 * <p>Departures: that of {@link Sgd}; and a roll-back also drops the momentum.
 */
public final class Adam extends Sgd {
  private final double[] first;
  private final double[] second;
  private final double[] keptSecond;
  private final double beta1;
  private final double beta2;
  private double floor;
  private double firstDecay = 1;
  private double secondDecay = 1;
  private double keptDecay = 1;

  /** Prepares a run from {@code start}. */
  public Adam(Run run, double[] start) {
    super(run, start, Steps.SAMPLED);
    first = new double[start.length];
    second = new double[start.length];
    keptSecond = new double[start.length];
    beta1 = decay("beta1", 0.9);
    beta2 = decay("beta2", 0.999);
  }

  @Override
  void redirect(double[] g) {
    firstDecay *= beta1;
    secondDecay *= beta2;
    double firstBias = 1 / (1 - firstDecay);
    double secondBias = 1 / (1 - secondDecay);
    for (int j = 0; j < g.length; j++) {
      first[j] = beta1 * first[j] + (1 - beta1) * g[j];
      second[j] = beta2 * second[j] + (1 - beta2) * g[j] * g[j];
      g[j] = firstBias * first[j] / (Math.sqrt(secondBias * second[j]) + floor);
    }
  }

  @Override
  protected void choose() {
    super.choose();
    // The adaptive floor follows the gradient, so that scaling f changes nothing.
    double typical = snapshot.norm() / Math.sqrt(first.length);
    floor = parameters.real("epsilon", () -> 1e-8, () -> Math.max(1e-2 * typical, 1e-150));
    if (safeguard.rolledBack()) {
      Arrays.fill(first, 0);
      firstDecay = 1;
      Vectors.copy(keptSecond, second);
      secondDecay = keptDecay;
    } else {
      Vectors.copy(second, keptSecond);
      keptDecay = secondDecay;
    }
  }

  @Override
  double chooseStep() {
    return stepRule.size(
        () -> 1e-3, () -> 0.01 * Constants.lengthAt(snapshot.point()) / Math.sqrt(first.length));
  }

  /** Adam has no bound for problems that are not convex; this is that of SGD. */
  @Override
  protected double work() {
    return descentSteps() * Math.max(1, variance() / Math.pow(parameters.eps(), 2));
  }

  private double decay(String name, double byDefault) {
    double beta = run.tuning().get(name, () -> byDefault);
    if (beta >= 1) {
      throw new Refusal("parameter " + name + " must be below 1");
    }
    return beta;
  }
}
