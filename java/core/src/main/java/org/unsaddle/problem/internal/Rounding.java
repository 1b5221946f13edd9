package org.unsaddle.problem.internal;

/** What float64 cannot resolve of an objective. */
public final class Rounding {
  /** Where f and x are 0, the share of a difference's step that counts as the shortest. */
  public static final double STEP_WITHOUT_NOISE = 3e-8;

  private Rounding() {}

  /** The change of f when every unknown moves by its last digit, given the curvature along each. */
  public static double ofPoint(double[] x, double[] curvatures) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] == 0 ? 0 : curvatures[j] * Math.ulp(x[j]) * Math.ulp(x[j]);
    }
    return sum;
  }
}
