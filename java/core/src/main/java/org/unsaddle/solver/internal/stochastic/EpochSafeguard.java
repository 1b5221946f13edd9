package org.unsaddle.solver.internal.stochastic;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.metric.Variables;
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
  private final Coordinates coordinates;
  private final @Nullable Rescaling rescaling;
  private final double patience;
  private final double[] start;
  private StallDetector stall;
  private Origin origin = Origin.START;
  private boolean rolledBack;
  private boolean blocked;

  EpochSafeguard(
      Run run,
      BatchSize size,
      Snapshot snapshot,
      StepRule stepRule,
      Coordinates coordinates,
      double patience) {
    this.coordinates = coordinates;
    Variables variables = coordinates.variables;
    rescaling = variables == null ? null : new Rescaling(run, variables, size, snapshot, stepRule);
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

  /** Takes the snapshot at z, after moving z back if need be. Returns false if it cannot. */
  boolean takeSnapshot(double[] z) {
    if (rescaling != null && origin != Origin.STEPS) {
      rescaling.restart();
    }
    long wanted = size.get();
    // A small sample can judge the epoch before the first full snapshot, which spares a pass.
    boolean deferred =
        rescaling != null
            && origin == Origin.STEPS
            && wanted == run.oracle().terms()
            && 2 * snapshot.kept.size < wanted;
    Batch batch = snapshot.batch().draw(run.random(), deferred ? snapshot.kept.size : wanted);
    double[] x = coordinates.toUser(z);
    boolean going = judge(x, z);
    coordinates.moveTo(x, z);
    if (!going) {
      return false;
    }
    if (deferred) {
      batch.draw(run.random(), wanted);
      snapshot.kept.evaluate(batch);
      if (!snapshot.kept.isFinite()) {
        begin(start);
        coordinates.moveTo(start, z);
        return takeSnapshot(z);
      }
    }
    origin = Origin.STEPS;
    snapshot.report();
    if (rescaling != null) {
      rescaling.refit();
    }
    return true;
  }

  /** Keeps x, the user's point for z, or moves it back. */
  private boolean judge(double[] x, double[] z) {
    if (Vectors.isFinite(x)) {
      run.proximal().project(x);
    }
    if (origin != Origin.START && !(snapshot.batch().isAll() && snapshot.kept.isExact())) {
      reevaluateKept();
    }
    snapshot.evaluateTrial(x);
    rolledBack = hasDiverged(snapshot.kept, snapshot.trial);
    if (rescaling != null && origin == Origin.STEPS) {
      rescaling.learn(z, rolledBack);
    }
    if (rolledBack) {
      blocked = !snapshot.trial.isFinite();
      return origin != Origin.START && rollBack(x);
    }
    keepTrial();
    return true;
  }

  /** Fits the batch size to the new snapshot. Returns false once the descent has stalled. */
  boolean isProgressing() {
    return !stall.isExhausted(snapshot.value(), snapshot.norm(), !size.follow(snapshot.signal()));
  }

  /** Why the descent cannot go on. */
  public Ending ending() {
    return blocked && !run.tuning().isFixed("step") ? Ending.NON_FINITE : Ending.STALLED;
  }

  /** Declares that x has moved by an escape. */
  public void jump() {
    origin = origin == Origin.START ? origin : Origin.JUMP;
  }

  /** Keeps z, a refinement of the snapshot, if its gradient is smaller; else moves it back. */
  public void settle(double[] z) {
    snapshot.evaluateTrial(coordinates.toUser(z));
    if (snapshot.trial.isFinite() && snapshot.trial.norm < snapshot.norm()) {
      jump();
      keepTrial();
      snapshot.report();
    }
    coordinates.moveTo(snapshot.kept.x, z);
  }

  /** Whether the last snapshot undid an epoch. */
  public boolean rolledBack() {
    return rolledBack;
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
      double moved = Vectors.distance(snapshot.trial.x, snapshot.kept.x);
      stall.decrease += snapshot.value() - snapshot.trial.value;
      blocked &= moved == 0;
      if (origin == Origin.STEPS) {
        stepRule.succeed(snapshot.norm() > 0);
      }
    }
    snapshot.keepTrial();
  }
}
