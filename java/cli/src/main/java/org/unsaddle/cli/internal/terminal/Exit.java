package org.unsaddle.cli.internal.terminal;

/** The exit statuses. */
public final class Exit {
  /** Certified, or done. */
  public static final int DONE = 0;

  /** It ran, but did not certify or converge. */
  public static final int NOT_CERTIFIED = 1;

  /** Bad usage or input, or output that cannot be written. */
  public static final int REFUSED = 2;

  /** A fault of the program. */
  public static final int BUG = 3;

  private Exit() {}
}
