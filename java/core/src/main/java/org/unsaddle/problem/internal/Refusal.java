package org.unsaddle.problem.internal;

/**
 * A driver or a finder declines its parameters. It reaches the caller as the bad argument it is.
 */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Refuses with a sentence for the user. */
  public Refusal(String reason) {
    super(reason);
  }
}
