package org.unsaddle.solver.internal;

import java.util.Locale;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.solver.Status;

/** The sentences of a result. Each quotes the figure that decided it, beside its threshold. */
final class Messages {
  static final String HESSIAN_NOT_FINITE = "A Hessian product is not finite.";
  static final String PROXIMAL =
      "With a proximal term, the check is on the gradient mapping and the free coordinates.";
  static final String ROUNDING =
      "Rounding stops all progress before the tolerance is met; the gradient agrees with the values.";
  static final String ROUNDING_AS_ASKED =
      "It went on until rounding stopped all progress, as eps 0 asks.";
  static final String NO_PROGRESS =
      "This solver makes no more progress, from rounding or from the noise of its steps; try a larger eps, or solver auto.";
  static final String NO_ESCAPE = "No step along the negative curvature lowers the objective.";

  private Messages() {}

  static String of(Verdict verdict, double failureProbability) {
    double norm = verdict.gradientNorm();
    double eps = verdict.eps();
    Finding finding = verdict.finding();
    double lowest = finding == null ? Double.NaN : finding.lowest();
    String sentence =
        switch (verdict.status()) {
          case CERTIFIED ->
              format(
                  "Certified: gradient norm %.2e <= %.2e and no Hessian eigenvalue below %.2e (%s).",
                  norm,
                  eps,
                  0 - verdict.epsH(),
                  failureProbability == 0
                      ? "proven"
                      : format("failure probability <= %.1e", failureProbability));
          case SADDLE ->
              format(
                  "Saddle: gradient norm %.2e <= %.2e, but there is a direction of curvature %.2e (tolerance %.2e).",
                  norm, eps, lowest, verdict.epsH());
          case NOT_STATIONARY ->
              format("Not stationary: gradient norm %.2e against a tolerance of %.2e.", norm, eps)
                  + (verdict.direction() == null
                      ? ""
                      : format(" There is also a direction of curvature %.2e.", lowest));
          default ->
              format(
                  "Not certified (%s): the point has objective %.8g and gradient norm %.2e%s.",
                  verdict.status().label(),
                  verdict.value(),
                  norm,
                  Double.isNaN(eps) ? "" : format(" (target %.2e)", eps));
        };
    if (verdict.status() == Status.CERTIFIED && lowest < -verdict.epsH() / 16) {
      sentence +=
          format(
              " Curvature of %.2e was seen; smaller tolerances would tell whether it matters.",
              lowest);
    }
    return verdict.remark().isEmpty() ? sentence : sentence + " " + verdict.remark();
  }

  /** A clause as a sentence of its own. */
  static String sentence(String clause) {
    return Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + ".";
  }

  static String undecided(double error) {
    return "The curvature cannot be told from the tolerance: "
        + (error > 0
            ? format(
                "the Hessian is known only to %.2e. Raise epsH, or give an exact Hessian product.",
                error)
            : "rounding hides the difference. Raise epsH.");
  }

  static String sampledGradient(long samples, double radius) {
    return format(
        "The check is statistical: %d samples give the gradient to within %.2e.", samples, radius);
  }

  static String sampledCurvature(long samples, double error) {
    return format(" Another %d give the Hessian to within %.2e.", samples, error);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
