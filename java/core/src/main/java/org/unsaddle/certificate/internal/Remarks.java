package org.unsaddle.certificate.internal;

import java.util.Locale;

/** The sentences that qualify a verdict. Each names a cause and, where there is one, the remedy. */
final class Remarks {
  static final String NOT_FINITE = "The value or the gradient is not finite.";
  static final String HESSIAN_NOT_FINITE =
      "A Hessian product is not finite. If the function's domain ends here, state that as bounds.";
  static final String PROXIMAL =
      "With a proximal term, the check is on the gradient mapping and the feasible directions.";
  static final String FLAT =
      "Warning: the objective is flat here in some direction. Finite steps found nothing lower, but the minimum may not be unique, or may be a plateau.";
  static final String UNSIGNED =
      "Warning: the lowest curvature is too small beside the largest to tell its sign, so a weak saddle is not ruled out. Give a smaller epsH to look further.";
  static final String PARTLY_SEPARABLE =
      "Warning: some rows are separable from the others, so some weights only stopped growing because the loss no longer shows it. Set l2 above 0.";
  static final String TOO_MANY_BOUNDS =
      "The curvature cannot be decided: too many unknowns rest on bounds that do not push back, and the Hessian is indefinite. Start a little inside the bounds, or add a small penalty.";
  static final String EDGE_OF_OWN_TERM =
      "The curvature cannot be decided: the proximal map has a kink here, or is inexact. Use a built-in term, or make the map accurate to ten digits.";
  static final String BLOCKED =
      "The objective still falls, but every step meets NaN or infinity. If its domain ends here, state that as bounds.";
  static final String UNCONFIRMED =
      "The derivatives promise a lower objective, but no step delivers it. The function may have a kink here, or a derivative may be slightly wrong; see Unsaddle.checkGradient.";
  static final String NOISY_VALUES =
      "The values are too noisy for differences to resolve the gradient. Give the gradient, or set eps.";
  static final String SEPARABLE =
      "The classes are separable, so there is no minimum: larger weights always lower the loss. Set l2 above 0.";
  static final String COMPONENTS =
      "A component does not match the covariance yet, though it is too small to show in the objective.";

  private Remarks() {}

  static String fallsAtFiniteStep(double gain) {
    return format(
        "The curvature is flat there, but a finite step lowers the objective by %.2e.", gain);
  }

  static String blurredComponents(int first) {
    return format(
        "Warning: from component %d on, the variances are within reach of rounding, and may be far off. Lower the rank, or standardize the columns.",
        first);
  }

  static String blurredGradient(double error) {
    return format("The gradient is known only to %.2e. Raise eps, or leave it unset.", error);
  }

  static String undecided(double error) {
    if (Double.isInfinite(error)) {
      return EDGE_OF_OWN_TERM;
    }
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

  static String coverage(double rarity) {
    return format(" It does not cover samples rarer than 1 in %.0f.", Math.floor(1 / rarity));
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
