package org.unsaddle.solver.internal.run;

/** Why a {@link Driver} returned. */
public enum Ending {
  /** Its own stopping rule holds at x. */
  CONVERGED,
  /** It can make no more progress. Every driver must reach this rather than loop for ever. */
  STALLED,
  /** Every step that it tried, however short, met NaN or infinity. */
  NON_FINITE
}
