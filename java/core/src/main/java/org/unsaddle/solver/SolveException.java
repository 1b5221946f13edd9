package org.unsaddle.solver;

/** Your objective or listener threw. This carries the cause and the best point found before it. */
public final class SolveException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Result result;

  /** Wraps {@code cause} with the state of the run that it ended. */
  public SolveException(Throwable cause, Result result) {
    super("the run ended on " + cause, cause);
    this.result = result;
  }

  /** Returns the run up to the failure, with status {@link Status#CANCELLED}. */
  public Result result() {
    return result;
  }
}
