package org.unsaddle.model.internal;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;

/** The penalty l2 / 2 times the squared norm of the first {@code count} unknowns. */
public record Ridge(VectorKernels vectors, double l2, int count) {
  /** The penalty on the back end of {@code engine}. */
  public Ridge(Engine engine, double l2, int count) {
    this(new VectorKernels(engine), l2, count);
  }

  /** The penalty at x. */
  public double value(double[] x) {
    return l2 == 0 ? 0 : l2 / 2 * vectors.dot(x, x, count);
  }

  /** Adds the gradient at v, which is also the Hessian times v. */
  public void addProduct(double[] v, double[] out) {
    vectors.add(l2, v, out, 0, l2 == 0 ? 0 : count);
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
