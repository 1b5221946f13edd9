package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.linalg.Backend;

/** An {@link Eigenpair} as plain data. */
record EigenResult(
    double eigenvalue,
    double[] vector,
    double residual,
    boolean isConverged,
    double failureProbability,
    long products,
    String method,
    String message,
    Backend backend,
    double seconds)
    implements Eigenpair {
  @Override
  public double[] vector() {
    return vector.clone();
  }

  @Override
  public String toString() {
    return message();
  }
}
