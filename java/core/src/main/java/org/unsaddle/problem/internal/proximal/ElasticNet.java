package org.unsaddle.problem.internal.proximal;

import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Require;

/** The term l1·‖x‖₁ + (l2/2)·‖x‖². */
public record ElasticNet(double l1, double l2) implements Proximal {
  /** Checks the weights. */
  public ElasticNet {
    Require.nonNegative("the L1 weight", l1);
    Require.nonNegative("the L2 weight", l2);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (double entry : x) {
      sum += l1 * Math.abs(entry) + l2 / 2 * entry * entry;
    }
    return sum;
  }

  @Override
  public void apply(double[] x, double step) {
    double threshold = step * l1;
    double shrink = 1 / (1 + step * l2);
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.abs(x[i]) <= threshold ? 0 : (x[i] - Math.copySign(threshold, x[i])) * shrink;
    }
  }

  @Override
  public double curvature() {
    return l2;
  }
}
