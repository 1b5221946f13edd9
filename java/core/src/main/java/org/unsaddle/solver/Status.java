package org.unsaddle.solver;

import java.util.Locale;

/** Why a run ended. */
public enum Status {
  /** The gradient is within ε, and no curvature lies below −ε_H. */
  CERTIFIED,
  /** The gradient is within ε, but negative curvature was found. */
  SADDLE,
  /** The gradient of a point that was only checked, not optimized, is above ε. */
  NOT_STATIONARY,
  /** The time or the evaluations ran out. */
  BUDGET,
  /** No step makes progress; the message tells rounding from a wrong gradient. */
  STALLED,
  /** The objective falls without limit. */
  UNBOUNDED,
  /** A value, gradient or Hessian product was NaN or infinite, and no shorter step helped. */
  NON_FINITE,
  /** The caller cancelled the run or interrupted its thread, or the caller's code threw. */
  CANCELLED;

  /** Returns the name used in JSON, such as {@code not-stationary}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
