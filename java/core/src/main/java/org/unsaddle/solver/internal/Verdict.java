package org.unsaddle.solver.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.solver.Status;

/**
 * What one check says of one point.
 *
 * @param status certified, saddle, not stationary, non-finite, or stalled where it cannot tell
 * @param value the objective, with any proximal term
 * @param gradientNorm the norm of the gradient or of the gradient mapping
 * @param eps the gradient tolerance, or NaN if a default could not be measured
 * @param epsH the curvature tolerance, or NaN if the check did not get that far
 * @param finding the curvature, if it was examined
 * @param remark a sentence on what qualifies the verdict, or nothing
 */
record Verdict(
    Status status,
    double value,
    double gradientNorm,
    double eps,
    double epsH,
    @Nullable Finding finding,
    String remark) {
  /** The verdict that follows from the gradient test and the curvature. */
  static Verdict of(
      boolean stationary,
      double value,
      double norm,
      double eps,
      double epsH,
      Finding finding,
      String remark) {
    Status status =
        switch (finding.outcome()) {
          case NON_FINITE -> Status.NON_FINITE;
          case CLEAR -> stationary ? Status.CERTIFIED : Status.NOT_STATIONARY;
          case NEGATIVE -> stationary ? Status.SADDLE : Status.NOT_STATIONARY;
          case UNDECIDED -> stationary ? Status.STALLED : Status.NOT_STATIONARY;
        };
    return new Verdict(status, value, norm, eps, epsH, finding, remark);
  }

  /** A verdict reached without looking at the curvature. */
  static Verdict early(Status status, double value, double norm, double eps, String remark) {
    return new Verdict(status, value, norm, eps, Double.NaN, null, remark);
  }

  Verdict as(Status other, String otherRemark) {
    return new Verdict(other, value, gradientNorm, eps, epsH, finding, otherRemark);
  }

  /** This verdict with the given tolerances in place of any that it did not measure. */
  Verdict withDefaults(double otherEps, double otherEpsH) {
    return new Verdict(
        status,
        value,
        gradientNorm,
        Double.isNaN(eps) ? otherEps : eps,
        Double.isNaN(epsH) ? otherEpsH : epsH,
        finding,
        remark);
  }

  @Nullable Direction direction() {
    return finding == null ? null : finding.direction();
  }
}
