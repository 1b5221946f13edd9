package org.unsaddle.certificate.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;

/** What one check says of one point. A figure that the check did not reach is NaN. */
public final class Verdict {
  /** The possible answers. */
  public enum Answer {
    /** The point is a local minimum. */
    CERTIFIED,
    /** The gradient is small, but there is a way down. */
    SADDLE,
    /** The gradient is not small. */
    NOT_STATIONARY,
    /** The check cannot tell; the remark says why. */
    UNDECIDED,
    /** A value or a derivative is NaN or infinite. */
    NON_FINITE,
    /** The problem is shown to have no minimum. */
    NO_MINIMUM
  }

  private final double value;
  private final double gradientNorm;
  Answer answer = Answer.NOT_STATIONARY;
  double eps = Double.NaN;
  double epsH = Double.NaN;
  double decrease = Double.NaN;
  double resolution = Double.NaN;
  boolean exact = true;
  @Nullable Finding finding;
  @Nullable Improvement improvement;
  String remark = "";

  /** The figures of a point that has not been judged. */
  public Verdict(double value, double gradientNorm) {
    this.value = value;
    this.gradientNorm = gradientNorm;
  }

  Verdict as(Answer other, String otherRemark) {
    answer = other;
    remark = otherRemark;
    return this;
  }

  /** Takes the answer that follows from the test of the gradient and from the curvature. */
  Verdict with(boolean stationary, Finding curvature, String otherRemark) {
    finding = curvature;
    return switch (curvature.outcome()) {
      case NON_FINITE -> as(Answer.NON_FINITE, Remarks.HESSIAN_NOT_FINITE);
      case CLEAR -> stationary ? as(Answer.CERTIFIED, otherRemark) : this;
      case NEGATIVE -> stationary ? as(Answer.SADDLE, otherRemark) : this;
      case UNDECIDED -> stationary ? as(Answer.UNDECIDED, otherRemark) : this;
    };
  }

  /** The answer. */
  public Answer answer() {
    return answer;
  }

  /** The objective, with any proximal term. */
  public double value() {
    return value;
  }

  /** The norm of the gradient or of the gradient mapping. */
  public double gradientNorm() {
    return gradientNorm;
  }

  /** The tolerance on that norm: the user's, or the absolute one that the default amounts to. */
  public double eps() {
    return eps;
  }

  /** The same for the curvature. */
  public double epsH() {
    return epsH;
  }

  /** How much lower the second-order model says that the objective could go. */
  public double decrease() {
    return decrease;
  }

  /** The least such decrease that counted against the point, under the default ε. */
  public double resolution() {
    return resolution;
  }

  /** Whether the verdict rests on exact derivatives alone. */
  public boolean isExact() {
    return exact;
  }

  /** The curvature, if it was examined. */
  public @Nullable Finding finding() {
    return finding;
  }

  /** A unit direction of negative or no curvature that leads down, if one was found. */
  public @Nullable Direction direction() {
    return finding == null ? null : finding.direction();
  }

  /** A better point that the check met, along {@link #direction} if there is one. */
  public @Nullable Improvement improvement() {
    return improvement;
  }

  /** What qualifies the answer, or nothing. */
  public String remark() {
    return remark;
  }
}
