package org.unsaddle.solver.internal.driver.parts;

import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.Run;

/**
 * Decides that a descent has stalled. Either nothing improves at all, as at the limit of rounding,
 * or it improves too slowly to end in reasonable time. Both are judged by counts, never by a clock.
 */
final class Patience {
  private static final double ROUNDING = 1e-14;
  private static final int QUIET_EPOCHS = 50;
  private static final int QUIET_PASSES = 2000;
  private static final int FEWEST_EPOCHS = 4;

  /** A stretch of work must halve the gradient, or add this share to the decrease so far. */
  private static final double WORTHWHILE = 0.03;

  /** The length of a stretch, in the nominal nanoseconds of {@link Traits}. */
  private static final double STRETCH_COST = 3e9;

  /** The samples in a nominal pass over a stream. */
  private static final double STREAM_PASS = 1e4;

  private final Run run;
  private final Mark any = new Mark();
  private final Mark worthwhile = new Mark();
  private long epochs;

  Patience(Run run) {
    this.run = run;
    worthwhile.passes = run.passes();
  }

  /** The length of a stretch: in passes, or in samples of a stream. */
  static double stretch(Run run) {
    double passes = Math.max(500, Math.min(1e5, STRETCH_COST / run.oracle().traits().passCost()));
    double length = run.oracle().kind() == Kind.STREAM ? passes * STREAM_PASS : passes;
    return run.tuning().get("patience", () -> Math.rint(length));
  }

  /** The terms that {@link Traits#passCost()} is the cost of. */
  static double termsPerPass(Run run) {
    return run.oracle().kind() == Kind.STREAM ? STREAM_PASS : run.oracle().terms();
  }

  /** Notes an epoch after which f, now {@code value}, has fallen by {@code decrease} in all. */
  boolean isExhausted(double decrease, double value, double norm) {
    epochs++;
    any.update(decrease, ROUNDING * Math.abs(value), norm, 0.9);
    worthwhile.update(decrease, WORTHWHILE * decrease + ROUNDING * Math.abs(value), norm, 0.5);
    boolean stream = run.oracle().kind() == Kind.STREAM;
    if (epochs - worthwhile.epoch <= (stream ? QUIET_EPOCHS : FEWEST_EPOCHS)) {
      return false;
    }
    boolean idle =
        !stream
            && epochs - any.epoch > FEWEST_EPOCHS
            && run.passes() > 2 * any.passes + QUIET_PASSES;
    // A descent that took long to get here converges slowly, and deserves a longer wait.
    return idle
        || epochs - any.epoch > QUIET_EPOCHS + any.epoch / 4
        || run.passes() - worthwhile.passes > stretch(run);
  }

  /** The last improvement by a given margin. */
  private final class Mark {
    private double decrease;
    private double norm = Double.POSITIVE_INFINITY;
    private long epoch;
    private double passes;

    void update(double newDecrease, double margin, double newNorm, double ratio) {
      boolean lower = newDecrease > decrease + Math.abs(margin);
      if (lower || newNorm < ratio * norm) {
        decrease = lower ? newDecrease : decrease;
        norm = newNorm;
        epoch = epochs;
        passes = run.passes();
      }
    }
  }
}
