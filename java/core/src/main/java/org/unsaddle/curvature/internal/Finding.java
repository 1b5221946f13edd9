package org.unsaddle.curvature.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a check of the curvature established.
 *
 * @param outcome the answer
 * @param lowest the lowest Rayleigh quotient seen, or NaN
 * @param direction a direction whose measured curvature is negative, even if within the error
 * @param failureProbability how often a {@link Outcome#CLEAR} is false; 0 for a proof
 */
public record Finding(
    Outcome outcome, double lowest, @Nullable Direction direction, double failureProbability) {
  /** The possible answers. */
  public enum Outcome {
    /** No eigenvalue lies below the tolerance. */
    CLEAR,
    /** A direction of negative curvature was found, and measured. */
    NEGATIVE,
    /** The Hessian is too inexact to tell. */
    UNDECIDED,
    /** The Hessian is not finite. */
    NON_FINITE
  }

  /** The Hessian is not finite. */
  public static final Finding NON_FINITE = new Finding(Outcome.NON_FINITE, Double.NaN, null, 0);

  /** No eigenvalue lies below the tolerance. */
  public static Finding clear(double lowest, double failureProbability) {
    return new Finding(Outcome.CLEAR, lowest, null, failureProbability);
  }

  /** The check cannot tell. */
  public static Finding undecided(double lowest) {
    return new Finding(Outcome.UNDECIDED, lowest, null, 0);
  }

  /** Negative if the measured curvature is below {@code -margin}, else undecided. */
  static Finding of(Direction direction, double margin) {
    if (!Double.isFinite(direction.curvature())) {
      return NON_FINITE;
    }
    return direction.curvature() < -margin
        ? new Finding(Outcome.NEGATIVE, direction.curvature(), direction, 0)
        : new Finding(
            Outcome.UNDECIDED,
            direction.curvature(),
            direction.curvature() < 0 ? direction : null,
            0);
  }
}
