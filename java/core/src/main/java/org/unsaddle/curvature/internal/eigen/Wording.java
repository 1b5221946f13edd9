package org.unsaddle.curvature.internal.eigen;

import java.util.List;
import java.util.Locale;

/** The sentence on how a search ended, from its pairs in ascending order. */
final class Wording {
  private Wording() {}

  static String converged(List<Estimate> pairs, double failureProbability) {
    String proof =
        failureProbability > 0
            ? String.format(Locale.ROOT, "failure probability <= %.1e", failureProbability)
            : pairs.size() == 1 ? "none is lower, by proof" : "none is missing, by proof";
    if (pairs.size() == 1) {
      return String.format(
          Locale.ROOT,
          "Converged: the smallest eigenvalue is %.9g, with residual %.2e (%s).",
          pairs.get(0).value(),
          pairs.get(0).residual(),
          proof);
    }
    return String.format(
        Locale.ROOT,
        "Converged: the %d smallest eigenvalues run from %.9g to %.9g, with residuals up to %.2e (%s).",
        pairs.size(),
        pairs.get(0).value(),
        pairs.get(pairs.size() - 1).value(),
        pairs.stream().mapToDouble(Estimate::residual).max().orElseThrow(),
        proof);
  }

  static String stopped(List<Estimate> pairs, String reason) {
    Estimate lowest = pairs.get(0);
    return Double.isNaN(lowest.value())
        ? "Not converged: " + reason + "."
        : String.format(
            Locale.ROOT,
            "Not converged: %s. The smallest eigenvalue is at most %.9g; the residual is %.2e.",
            reason,
            lowest.value(),
            lowest.residual());
  }
}
