package org.unsaddle.store.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Progress;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.TracePoint;
import org.unsaddle.solver.internal.Solve;

/**
 * A solve that keeps a checkpoint. A checkpoint holds the point and not a solver's working state,
 * so any solver can go on from it.
 */
public final class CheckpointedRun {
  private static final int MOST_TRACE_ROWS = 8192;

  /**
   * Resumed runs draw new samples: a stream's certificate must not see those that it trained on.
   */
  private static final long SEED_STRIDE = 0x632be59bd9b4e019L;

  private final Resumption resumption;
  private final Objective objective;
  private final Identity identity;
  private final Options options;
  private final AtomicReference<Progress> unsaved = new AtomicReference<>();
  private final AtomicReference<IOException> failure = new AtomicReference<>();
  private volatile ReferenceValue reference = ReferenceValue.NONE;

  // The saving thread's, until it has stopped.
  private List<TraceRow> trace;

  // The solving thread's.
  private double firstValue = Double.NaN;
  private boolean hasMoved;
  private boolean hasWarned;

  /** Prepares one run in the folder of {@code resumption}. */
  public CheckpointedRun(
      Resumption resumption, Objective objective, Identity identity, Options options) {
    this.resumption = resumption;
    this.objective = objective;
    this.identity = identity;
    this.options = options;
    trace = new ArrayList<>(resumption.trace());
  }

  /** The disk space that a checkpoint and its replacement take. */
  private long bytesNeeded() {
    long numbers = (identity.isComplete() ? 1L : 2L) * objective.dimension();
    return 2 * Double.BYTES * (numbers + (long) MOST_TRACE_ROWS * TraceRow.NUMBERS);
  }

  /** Minimizes from the checkpoint, or else from {@code start}. A failed save is only a note. */
  public Result minimize(double[] start) {
    resumption.folder().requireSpace(bytesNeeded());
    double[] from = resumption.point(objective, identity, options).orElse(start);
    Result result;
    try {
      result = solve(from);
    } catch (SolveException thrown) {
      if (identity.isComplete() || reference.isPresent()) {
        saveLast(thrown.result());
      }
      throw thrown;
    }
    if (!identity.isComplete() && !hasMoved) {
      reference = ReferenceValue.of(objective, result.x(), options, firstValue);
    }
    saveLast(result);
    return result;
  }

  /** The trace of the earlier runs and this one, with running totals. */
  public List<TracePoint> trace() {
    return List.copyOf(trace);
  }

  private Result solve(double[] from) {
    Optional<Consumer<Progress>> theirs = options.listener();
    Consumer<Progress> ours = this::observe;
    Options watched =
        options
            .withSeed(options.seed() + SEED_STRIDE * resumption.runs())
            .withListener(theirs.map(ours::andThen).orElse(ours));
    Autosave autosave = Autosave.start(this::saveNewest);
    try (autosave) {
      return Solve.minimize(objective, from, watched);
    }
  }

  private void observe(Progress progress) {
    if (Double.isNaN(firstValue)) {
      firstValue = progress.value();
    }
    reportFailure();
    // An epoch that diverges is about to be rolled back, and must not replace a sound point.
    if (Double.isInfinite(progress.value())
        || progress.value() > firstValue + Math.abs(firstValue)) {
      return;
    }
    if (!identity.isComplete() && !hasMoved) {
      chooseReference(progress);
    }
    unsaved.set(progress);
  }

  /**
   * The start is a poor reference, since many objectives agree at 0; the first step replaces it.
   */
  private void chooseReference(Progress progress) {
    boolean moved = progress.value() != firstValue;
    if (moved || !reference.isPresent()) {
      double[] x = progress.x();
      if (Vectors.isFinite(x)) {
        reference = ReferenceValue.of(objective, x, options, firstValue);
        hasMoved = moved;
      }
    }
  }

  private void saveNewest() {
    Progress progress = unsaved.getAndSet(null);
    if (progress != null) {
      record(progress);
      save(progress.x());
    }
  }

  private void saveLast(Result result) {
    trace = new ArrayList<>(resumption.trace());
    result.trace().forEach(this::record);
    save(result.x());
    reportFailure();
  }

  private void record(TracePoint point) {
    if (trace.size() >= MOST_TRACE_ROWS) {
      List<TraceRow> halved = new ArrayList<>();
      for (int i = 0; i < trace.size(); i += 2) {
        halved.add(trace.get(i));
      }
      trace = halved;
    }
    trace.add(resumption.totals().then(point));
  }

  private void save(double[] x) {
    if (!Vectors.isFinite(x)) {
      return;
    }
    Checkpoint checkpoint =
        new Checkpoint(identity, resumption.defaults(), resumption.runs() + 1, x, reference, trace);
    try (Staging staging = resumption.folder().stage()) {
      staging.add(Resumption.FILE, out -> CheckpointFormat.write(checkpoint, out));
      staging.commit();
    } catch (IOException failed) {
      failure.set(failed);
    }
  }

  private void reportFailure() {
    IOException failed = failure.get();
    if (failed != null && !hasWarned) {
      hasWarned = true;
      options
          .notes()
          .accept("A checkpoint was not saved (" + failed.getMessage() + "); the last one stays.");
    }
  }
}
