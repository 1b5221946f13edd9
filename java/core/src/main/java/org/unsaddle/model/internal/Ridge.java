package org.unsaddle.model.internal;

/** The penalty l2 / 2 times the squared norm of the first {@code count} unknowns. */
public record Ridge(double l2, int count) {
  /** The penalty at x. */
  public double value(double[] x) {
    if (l2 == 0) {
      return 0;
    }
    double even = 0;
    double odd = count % 2 == 0 ? 0 : x[count - 1] * x[count - 1];
    for (int j = 0; j < count - 1; j += 2) {
      even += x[j] * x[j];
      odd += x[j + 1] * x[j + 1];
    }
    return l2 / 2 * (even + odd);
  }

  /** Adds the gradient at v, which is also the Hessian times v. */
  public void addProduct(double[] v, double[] out) {
    int end = l2 == 0 ? 0 : count;
    for (int j = 0; j < end; j++) {
      out[j] += l2 * v[j];
    }
  }

  /** Adds the gradient at x less that at y. */
  public void addDifference(double[] x, double[] y, double[] out) {
    int end = l2 == 0 ? 0 : count;
    for (int j = 0; j < end; j++) {
      out[j] += l2 * (x[j] - y[j]);
    }
  }

  /** Entry j of the Hessian's diagonal. */
  public double curvature(int j) {
    return j < count ? l2 : 0;
  }
}
