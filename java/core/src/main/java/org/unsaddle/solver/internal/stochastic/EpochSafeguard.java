package org.unsaddle.solver.internal.stochastic;

import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.Ending;
import org.unsaddle.solver.internal.Run;

/**
 * Guards a descent from one snapshot to the next. A snapshot is the value and gradient that open an
 * epoch; taking it also judges the epoch before, on the same terms at both of its ends. An epoch
 * that went up is rolled back and the step is cut. Under a theorem's step only a clear divergence
 * is, and a step that the user fixed is never changed.
 */
public final class EpochSafeguard {
  private static final int MOST_FAILURES = 50;
  private static final int MOST_STARVED_EPOCHS = 4;

  private final Run run;
  private final Hyperparameters parameters;
  private final Constants constants;
  private final BatchSize size;
  private final double stretch;
  private final Batch batch;
  private final double[] start;
  private final double[] earlierGradient;
  private SampledPoint kept;
  private SampledPoint trial;
  private StepSize pace = new StepSize();
  private StallDetector patience;
  private double firstStep = Double.NaN;
  private double decrease;
  private double lastMove;
  private boolean fresh = true;
  private boolean jumped;
  private boolean rolledBack;
  private boolean blocked;
  private int starvedEpochs;

  EpochSafeguard(
      Run run,
      Oracle oracle,
      Hyperparameters parameters,
      Constants constants,
      BatchSize size,
      double stretch) {
    this.stretch = stretch;
    this.run = run;
    this.parameters = parameters;
    this.constants = constants;
    this.size = size;
    batch = run.newBatch();
    start = new double[run.dimension()];
    earlierGradient = new double[run.dimension()];
    kept = new SampledPoint(oracle, run.proximal());
    trial = new SampledPoint(oracle, run.proximal());
    patience = new StallDetector(run, stretch);
  }

  /** Starts afresh from x, keeping only the batch size. */
  void begin(double[] x) {
    Vectors.copy(x, start);
    constants.moveTo(x);
    pace = new StepSize();
    patience = new StallDetector(run, stretch);
    firstStep = Double.NaN;
    decrease = 0;
    starvedEpochs = 0;
    fresh = true;
  }

  /** Takes the snapshot at x, after moving x back if need be. Returns false once it has stalled. */
  boolean snapshot(double[] x) {
    batch.draw(run.random(), size.get());
    if (Vectors.isFinite(x)) {
      run.proximal().project(x);
    }
    if (!fresh && !(batch.isAll() && kept.isExact())) {
      reevaluateKept();
    }
    Vectors.copy(x, trial.x);
    trial.evaluate(batch);
    rolledBack = fresh ? !trial.isFinite() : hasDiverged();
    if (rolledBack) {
      blocked = !trial.isFinite();
      if (fresh || !rollBack(x)) {
        return false;
      }
    } else {
      keepTrial();
    }
    fresh = false;
    jumped = false;
    record();
    if (run.tuning().isPaper()) {
      constants.follow(kept.x);
    }
    starvedEpochs = size.follow(kept.norm) ? 0 : starvedEpochs + 1;
    return starvedEpochs <= MOST_STARVED_EPOCHS
        && !patience.isExhausted(decrease, kept.value, kept.norm);
  }

  /** Why {@link #snapshot} returned false. */
  public Ending ending() {
    return blocked && !run.tuning().isFixed("step") ? Ending.NON_FINITE : Ending.STALLED;
  }

  /** Whether the gradient at the snapshot is at most ε. */
  public boolean isStationary() {
    return isWithin(run.eps());
  }

  /** Whether the gradient is at most {@code tolerance}. A finite sum confirms it on all terms. */
  public boolean isWithin(double tolerance) {
    if (!(kept.norm <= tolerance && size.noise(kept.size) <= run.eps() / 2)) {
      return false;
    }
    if (!kept.isExact() && run.oracle().kind() != Kind.STREAM) {
      kept.evaluate(batch.draw(run.random(), Batch.UNLIMITED));
      record();
      if (!(kept.norm <= tolerance)) {
        size.widen();
        return false;
      }
    }
    return true;
  }

  /** The step: the user's, the theorem's, or 1/L at the present pace. */
  public double step(DoubleSupplier paper) {
    return step(paper, () -> 1 / constants.smoothness());
  }

  /** The step, where the adaptive one starts from {@code first}. */
  public double step(DoubleSupplier paper, DoubleSupplier first) {
    return parameters.real(
        "step",
        () -> pace.factor() * paper.getAsDouble(),
        () -> {
          firstStep = Double.isNaN(firstStep) ? first.getAsDouble() : firstStep;
          return pace.factor() * firstStep;
        });
  }

  /** Sets x to prox(x − step·direction). Returns false, to end the epoch, if that is not finite. */
  public boolean move(double[] x, double step, double[] direction) {
    Vectors.axpy(-step, direction, x);
    if (!Double.isFinite(Vectors.dot(x, x))) {
      return false;
    }
    run.proximal().apply(x, step);
    return true;
  }

  /** Declares that x has moved by an escape, which says nothing about the step. */
  public void jump() {
    jumped = true;
  }

  /**
   * Keeps x, a refinement of the snapshot's point, if its gradient is smaller; else moves it back.
   */
  public void settle(double[] x) {
    Vectors.copy(x, trial.x);
    trial.evaluate(batch);
    if (trial.isFinite() && trial.norm < kept.norm) {
      jumped = true;
      keepTrial();
      record();
    }
    Vectors.copy(kept.x, x);
  }

  /** The point of the snapshot, to be read only. */
  public double[] point() {
    return kept.x;
  }

  /** The gradient at the snapshot, to be read only. */
  public double[] gradient() {
    return kept.gradient;
  }

  /** The norm of the gradient, or of the gradient mapping, at the snapshot. */
  public double norm() {
    return kept.norm;
  }

  /** The objective at the snapshot, on {@link #batch()}. */
  public double value() {
    return kept.value;
  }

  /** The terms of the snapshot. */
  public Batch batch() {
    return batch;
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
    return stretch;
  }

  /** Two gradients at one point, on independent samples, also tell the variance. */
  private void reevaluateKept() {
    double share = (kept.isExact() ? 0 : 1.0 / kept.size);
    Vectors.copy(kept.gradient, earlierGradient);
    kept.evaluate(batch);
    share += kept.isExact() ? 0 : 1.0 / kept.size;
    size.observe(Math.pow(Vectors.distance(kept.gradient, earlierGradient), 2) / share);
    if (!kept.isFinite()) {
      // The earlier sample missed the terms whose domain this point has left.
      Vectors.copy(start, kept.x);
      kept.evaluate(batch);
      size.widen();
      decrease = 0;
    }
  }

  private boolean hasDiverged() {
    if (!trial.isFinite()) {
      return true;
    }
    if (jumped || run.tuning().isFixed("step") || !trial.isAbove(kept)) {
      return false;
    }
    boolean clear = trial.norm > 4 * kept.norm && trial.value > kept.value + Math.abs(decrease);
    return !run.tuning().isPaper() || clear;
  }

  private boolean rollBack(double[] x) {
    Vectors.copy(kept.x, x);
    if (run.tuning().isFixed("step")) {
      run.tuning().note("The fixed step diverges. Choose a shorter one, or leave it unset.");
      return false;
    }
    if (run.tuning().isPaper() && pace.factor() == 1) {
      run.tuning().note("The theorem's step diverges, so L is too small. The step is cut.");
    }
    pace.fail();
    if (kept.isExact() || size.noise(kept.size) > kept.norm / 8) {
      size.widen();
    }
    return pace.failures() < MOST_FAILURES && kept.isFinite();
  }

  private void keepTrial() {
    if (!fresh) {
      double moved = Vectors.distance(trial.x, kept.x);
      decrease += kept.value - trial.value;
      blocked &= moved == 0;
      if (!jumped) {
        lastMove = moved > 0 ? moved : lastMove;
        pace.succeed(parameters.adapts("step") && kept.norm > 0);
      }
    }
    SampledPoint spare = kept;
    kept = trial;
    trial = spare;
  }

  private void record() {
    if (kept.isExact()) {
      run.accept(kept.x, kept.smooth, kept.gradient);
      // Accepting may have refitted the step of the gradient mapping.
      kept.norm = run.proximal().stationarity(kept.x, kept.gradient);
    } else {
      run.advance(kept.x, kept.smooth, kept.norm);
    }
  }
}
