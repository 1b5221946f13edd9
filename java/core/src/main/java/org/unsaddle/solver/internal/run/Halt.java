package org.unsaddle.solver.internal.run;

import org.unsaddle.solver.Status;

/** Unwinds a driver when the run must end. Drivers let it pass. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status status;

  /** Ends the run with {@code status}; {@code reason} is the first clause of its message. */
  public Halt(Status status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  /** The status that the run ends with. */
  public Status status() {
    return status;
  }
}
