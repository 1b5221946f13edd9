package org.unsaddle.solver.internal;

import java.util.List;
import java.util.Locale;
import org.unsaddle.certificate.internal.Verdict;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.solver.Minimum;
import org.unsaddle.solver.Status;

/** The sentences of a result. Each quotes the figure that decided it, beside its threshold. */
final class Messages {
  static final String ROUNDING =
      "Rounding stops all progress before the tolerance is met; the gradient agrees with the values.";
  static final String ROUNDING_AS_ASKED =
      "It went on until rounding stopped all progress, as eps 0 asks.";
  static final String NO_PROGRESS =
      "This solver makes no more progress, from rounding or from the noise of its steps; try a larger eps, or solver auto.";
  static final String NO_ESCAPE = "No step along the negative curvature lowers the objective.";

  private Messages() {}

  static String of(Conclusion conclusion, double failureProbability) {
    Verdict verdict = conclusion.verdict();
    double norm = verdict.gradientNorm();
    double eps = conclusion.eps();
    Finding finding = verdict.finding();
    double lowest = finding == null ? Double.NaN : finding.lowest();
    String sentence =
        switch (conclusion.status()) {
          case CERTIFIED ->
              format(
                  "Certified: gradient norm %.2e <= %.2e and no Hessian eigenvalue below %.2e (%s).",
                  norm, eps, 0 - conclusion.epsH(), grounds(verdict, failureProbability));
          case SADDLE ->
              format(
                  "Saddle: gradient norm %.2e <= %.2e, but there is a way down, of curvature %.2e (tolerance %.2e).",
                  norm, eps, lowest, conclusion.epsH());
          case NOT_STATIONARY ->
              format("Not stationary: gradient norm %.2e against a tolerance of %.2e.", norm, eps)
                  + (verdict.direction() == null
                      ? ""
                      : format(" There is also a direction of curvature %.2e.", lowest));
          default ->
              format(
                  "Not certified (%s): the point has objective %.8g and gradient norm %.2e%s.",
                  conclusion.status().label(),
                  verdict.value(),
                  norm,
                  Double.isNaN(eps) ? "" : format(" (target %.2e)", eps));
        };
    if (Double.isFinite(verdict.decrease()) && conclusion.status() != Status.SADDLE) {
      sentence += format(" A second-order model goes %.1e lower.", verdict.decrease());
    }
    if (conclusion.status() == Status.NOT_STATIONARY && verdict.decrease() > verdict.resolution()) {
      sentence +=
          format(
              " By default only %.1e may be left; set eps to accept more.", verdict.resolution());
    }
    if (conclusion.status() == Status.CERTIFIED
        && lowest < -conclusion.epsH() / 16
        && Double.isNaN(verdict.resolution())) {
      sentence +=
          format(
              " Curvature of %.2e was seen; smaller tolerances would tell whether it matters.",
              lowest);
    }
    return conclusion.remark().isEmpty() ? sentence : sentence + " " + conclusion.remark();
  }

  private static String grounds(Verdict verdict, double failureProbability) {
    String chance = format("failure probability <= %.1e", failureProbability);
    if (verdict.isExact()) {
      return failureProbability == 0 ? "proven" : chance;
    }
    return "estimated by differences" + (failureProbability == 0 ? "" : ", " + chance);
  }

  static String tooSlow(boolean auto) {
    return auto
        ? "The objective still falls, but only by tiny steps, as it does along a kink or towards a minimum at infinity. Set eps to accept such a point."
        : "This solver makes no more progress, though a Newton step would: the problem is badly scaled for it. Use solver auto, or set eps.";
  }

  static String restarts(int done, int wanted, List<Minimum> minima) {
    return format(
        "%s restart%s met %d distinct value%s; %d of the descents ended at the lowest.",
        done == wanted ? done : done + " of " + wanted,
        wanted == 1 ? "" : "s",
        minima.size(),
        minima.size() == 1 ? "" : "s",
        minima.get(0).count());
  }

  /** A clause as a sentence of its own. */
  static String sentence(String clause) {
    return Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + ".";
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
