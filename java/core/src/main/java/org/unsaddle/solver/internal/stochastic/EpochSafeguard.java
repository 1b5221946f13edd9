package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * Judges each epoch as the next snapshot is taken, on the same terms at both of its ends. An epoch
 * that went up is rolled back and the step is cut. Under a theorem's step only a clear divergence
 * is, and a step that the user fixed is never changed.
 */
public final class EpochSafeguard {
  /** How x came from the last snapshot. Only steps say anything about the step size. */
  private enum Origin {
    START,
    STEPS,
    JUMP
  }

  private final Run run;
  private final BatchSize size;
  private final Snapshot snapshot;
  private final StepRule stepRule;
  private final double patience;
  private final double[] start;
  private StallDetector stall;
  private Origin origin = Origin.START;
  private double lastMove;
  private boolean rolledBack;
  private boolean blocked;

  EpochSafeguard(Run run, BatchSize size, Snapshot snapshot, StepRule stepRule, double patience) {
    this.run = run;
    this.size = size;
    this.snapshot = snapshot;
    this.stepRule = stepRule;
    this.patience = patience;
    start = new double[run.dimension()];
    stall = new StallDetector(run, patience);
  }

  /** Starts afresh from x, keeping only the batch size. */
  void begin(double[] x) {
    Vectors.copy(x, start);
    stepRule.reset();
    stall = new StallDetector(run, patience);
    origin = Origin.START;
  }

  /** Takes the snapshot at x, after moving x back if need be. Returns false if it cannot. */
  boolean takeSnapshot(double[] x) {
    snapshot.batch().draw(run.random(), size.get());
    if (Vectors.isFinite(x)) {
      run.proximal().project(x);
    }
    if (origin != Origin.START && !(snapshot.batch().isAll() && snapshot.kept.isExact())) {
      reevaluateKept();
    }
    snapshot.evaluateTrial(x);
    rolledBack = hasDiverged(snapshot.kept, snapshot.trial);
    if (rolledBack) {
      blocked = !snapshot.trial.isFinite();
      if (origin == Origin.START || !rollBack(x)) {
        return false;
      }
    } else {
      keepTrial();
    }
    origin = Origin.STEPS;
    snapshot.report();
    return true;
  }

  /** Fits the batch size to the new snapshot. Returns false once the descent has stalled. */
  boolean isProgressing() {
    return !stall.isExhausted(snapshot.value(), snapshot.norm(), !size.follow(snapshot.norm()));
  }

  /** Why the descent cannot go on. */
  public Ending ending() {
    return blocked && !run.tuning().isFixed("step") ? Ending.NON_FINITE : Ending.STALLED;
  }

  /** Declares that x has moved by an escape. */
  public void jump() {
    origin = origin == Origin.START ? origin : Origin.JUMP;
  }

  /** Keeps x, a refinement of the snapshot, if its gradient is smaller; else moves it back. */
  public void settle(double[] x) {
    snapshot.evaluateTrial(x);
    if (snapshot.trial.isFinite() && snapshot.trial.norm < snapshot.norm()) {
      jump();
      keepTrial();
      snapshot.report();
    }
    Vectors.copy(snapshot.point(), x);
  }

  /** Whether the last snapshot undid an epoch. */
  public boolean rolledBack() {
    return rolledBack;
  }

  /** The distance covered by the last epoch that was kept. */
  public double lastMove() {
    return lastMove;
  }

  /** The work after which a descent without progress ends, in the unit of {@link Run#passes()}. */
  public double patience() {
    return patience;
  }

  private void reevaluateKept() {
    snapshot.reevaluate();
    if (!snapshot.kept.isFinite()) {
      // The earlier sample missed the terms whose domain this point has left.
      Vectors.copy(start, snapshot.kept.x);
      snapshot.kept.evaluate(snapshot.batch());
      size.widen();
      stall.decrease = 0;
    }
  }

  private boolean hasDiverged(SampledPoint kept, SampledPoint trial) {
    if (!trial.isFinite()) {
      return true;
    }
    if (origin != Origin.STEPS || run.tuning().isFixed("step") || !trial.isAbove(kept)) {
      return false;
    }
    boolean clear =
        trial.norm > 4 * kept.norm && trial.value > kept.value + Math.abs(stall.decrease);
    return !run.tuning().isPaper() || clear;
  }

  private boolean rollBack(double[] x) {
    SampledPoint kept = snapshot.kept;
    Vectors.copy(kept.x, x);
    if (run.tuning().isFixed("step")) {
      run.tuning().note("The fixed step diverges. Choose a shorter one, or leave it unset.");
      return false;
    }
    boolean mayRetry = stepRule.cut();
    if (kept.isExact() || size.noise(kept.size) > kept.norm / 8) {
      size.widen();
    }
    return mayRetry && kept.isFinite();
  }

  private void keepTrial() {
    if (origin != Origin.START) {
      double moved = Vectors.distance(snapshot.trial.x, snapshot.point());
      stall.decrease += snapshot.value() - snapshot.trial.value;
      blocked &= moved == 0;
      if (origin == Origin.STEPS) {
        lastMove = moved > 0 ? moved : lastMove;
        stepRule.succeed(snapshot.norm() > 0);
      }
    }
    snapshot.keepTrial();
  }
}
