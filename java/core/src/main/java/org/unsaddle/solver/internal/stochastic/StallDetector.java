package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.run.Run;

/**
 * Decides that a descent has stalled. Either nothing improves at all, as at the limit of rounding,
 * or it improves too slowly to end in reasonable time. Both are judged by counts, never by a clock.
 */
final class StallDetector {
  private static final double ROUNDING = 1e-14;
  private static final int QUIET_EPOCHS = 50;
  private static final int WANDERING_EPOCHS = 1000;
  private static final int QUIET_PASSES = 2000;
  private static final int FEWEST_EPOCHS = 4;
  private static final int MOST_STARVED_EPOCHS = 4;

  /** A stretch of work must halve the gradient, or add this share to the decrease so far. */
  private static final double WORTHWHILE = 0.03;

  /** The length of a stretch, in the nominal nanoseconds of {@link Traits}. */
  private static final double STRETCH_COST = 3e9;

  private final Run run;
  private final double stretch;
  private final Mark any = new Mark();
  private final Mark worthwhile = new Mark();
  private long epochs;
  private int starvedEpochs;

  /** How far f has fallen in all, summed over epochs that were each measured on one batch. */
  double decrease;

  /** For a stretch of {@code stretch}, in the unit of {@link Run#passes()}. */
  StallDetector(Run run, double stretch) {
    this.run = run;
    this.stretch = stretch;
    worthwhile.passes = run.passes();
  }

  /** The length of a stretch: in passes, or in samples of a stream. */
  static double stretch(Run run, boolean sampled, double perGradient) {
    Oracle oracle = run.oracle();
    double passCost =
        sampled
            ? EvaluationCosts.ofTerm(oracle) * EvaluationCosts.termsPerPass(oracle)
            : oracle.traits().passCost();
    double passes =
        Math.max(
            Math.max(500, 100 * perGradient), Math.min(1e5 * perGradient, STRETCH_COST / passCost));
    double length = oracle.kind() == Kind.STREAM ? passes * EvaluationCosts.STREAM_PASS : passes;
    return run.tuning().get("patience", () -> Math.rint(length) * (run.tuning().isPaper() ? 4 : 1));
  }

  /** Notes an epoch. It is {@code starved} if it needs a larger batch than it may have. */
  boolean isExhausted(double value, double norm, boolean starved) {
    starvedEpochs = starved ? starvedEpochs + 1 : 0;
    if (starvedEpochs > MOST_STARVED_EPOCHS) {
      return true;
    }
    epochs++;
    any.update(decrease, ROUNDING * Math.abs(value), norm, 0.9);
    worthwhile.update(decrease, WORTHWHILE * decrease + ROUNDING * Math.abs(value), norm, 0.5);
    boolean stream = run.oracle().kind() == Kind.STREAM;
    // A gradient that has been halving, however slowly, will reach any tolerance.
    double wait = stretch + (worthwhile.byNorm ? Math.min(3 * stretch, worthwhile.passes) : 0);
    boolean slow =
        epochs - worthwhile.epoch > (stream ? QUIET_EPOCHS : FEWEST_EPOCHS)
            && run.passes() - worthwhile.passes > wait;
    return slow || isQuiet(stream);
  }

  /** A descent that took long to get here converges slowly, and deserves a longer wait. */
  private boolean isQuiet(boolean stream) {
    long quiet = epochs - any.epoch;
    if (run.tuning().isPaper() || !run.options().fixedParameters().isEmpty()) {
      // Steps that nothing rolls back wander up as well as down.
      return quiet > WANDERING_EPOCHS + any.epoch / 4;
    }
    return quiet > QUIET_EPOCHS + any.epoch / 4
        || (!stream
            && quiet > FEWEST_EPOCHS
            && run.passes() > 2 * any.passes + Math.min(stretch, QUIET_PASSES));
  }

  /** The last improvement by a given margin. */
  private final class Mark {
    private double decrease;
    private double norm = Double.POSITIVE_INFINITY;
    private long epoch;
    private double passes;
    private boolean byNorm;

    void update(double newDecrease, double margin, double newNorm, double ratio) {
      boolean lower = newDecrease > decrease + Math.abs(margin);
      if (lower || newNorm < ratio * norm) {
        decrease = lower ? newDecrease : decrease;
        byNorm = !lower;
        norm = newNorm;
        epoch = epochs;
        passes = run.passes();
      }
    }
  }
}
