package org.unsaddle.curvature.internal.eigen;

import java.util.Locale;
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
    String reason,
    Backend backend,
    double seconds)
    implements Eigenpair {
  @Override
  public double[] vector() {
    return vector.clone();
  }

  @Override
  public String message() {
    if (!isConverged) {
      return Double.isNaN(eigenvalue)
          ? "Not converged: " + reason + "."
          : String.format(
              Locale.ROOT,
              "Not converged: %s. The smallest eigenvalue is at most %.9g; the residual is %.2e.",
              reason,
              eigenvalue,
              residual);
    }
    return String.format(
        Locale.ROOT,
        "Converged: the smallest eigenvalue is %.9g, with residual %.2e (%s).",
        eigenvalue,
        residual,
        failureProbability == 0
            ? "none is lower, by proof"
            : String.format(Locale.ROOT, "failure probability <= %.1e", failureProbability));
  }

  @Override
  public String toString() {
    return message();
  }
}
