package org.unsaddle.problem.internal;

/** What float64 cannot resolve of an objective. */
public final class Rounding {
  /** Where f and x are 0, the share of a difference's step that counts as the shortest. */
  public static final double STEP_WITHOUT_NOISE = 3e-8;

  private Rounding() {}

  /** A step near {@code radius} that both ends, x − step and x + step, represent exactly. */
  public static double exactStep(double x, double radius) {
    return Math.abs(x) + radius - Math.abs(x);
  }

  /** The change of f when every unknown moves by its last digit, given the curvature along each. */
  public static double ofPoint(double[] x, double[] curvatures) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] == 0 ? 0 : curvatures[j] * Math.ulp(x[j]) * Math.ulp(x[j]);
    }
    return sum;
  }
}
