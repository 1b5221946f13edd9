package org.unsaddle.solver.internal.run;

import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Status;

/** Counts a run's work and ends the run when a budget is spent or the caller cancels. */
public final class Meter {
  private static final long HEARTBEAT_NANOS = 100_000_000;

  /** The kinds of evaluation. */
  enum Work {
    GRADIENTS,
    PRODUCTS,
    VALUES
  }

  /** A snapshot of the counts. */
  record Tally(
      long gradients, long hessianProducts, long values, long curvatureSearches, long escapes)
      implements Counts {}

  private final Options options;
  private final long started;
  private final long[] work = new long[Work.values().length];
  private long evaluations;
  private long searches;
  private long escapes;
  private long lastBeat;
  private boolean enforcing;
  private Runnable heartbeat = () -> {};

  /** A meter for a run that began at {@code started} nanoseconds. */
  public Meter(Options options, long started) {
    this.options = options;
    this.started = started;
    this.lastBeat = started;
  }

  /** Runs {@code action} between evaluations, at most ten times a second. */
  void onHeartbeat(Runnable action) {
    heartbeat = action;
  }

  /** Budgets are off while the start and the returned point are valued, so a result has a value. */
  public void enforce(boolean on) {
    enforcing = on;
  }

  /** Books {@code amount} evaluations that are about to happen, or throws {@link Halt}. */
  void spend(Work kind, long amount) {
    if (enforcing) {
      checkBudgets(amount);
    }
    work[kind.ordinal()] += amount;
    evaluations += amount;
  }

  /** Throws {@link Halt} if the run must end, for long work that evaluates nothing. */
  public void poll() {
    spend(Work.VALUES, 0);
  }

  private void checkBudgets(long amount) {
    if (Thread.currentThread().isInterrupted() || options.cancellation().getAsBoolean()) {
      throw new Halt(Status.CANCELLED, "the run was cancelled");
    }
    if (amount > options.maxEvaluations() - evaluations) {
      throw new Halt(
          Status.BUDGET, "the budget of " + options.maxEvaluations() + " evaluations is spent");
    }
    long now = System.nanoTime();
    if ((now - started) * 1e-9 >= options.maxSeconds()) {
      throw new Halt(Status.BUDGET, "the budget of " + options.maxSeconds() + " s is spent");
    }
    if (now - lastBeat >= HEARTBEAT_NANOS) {
      lastBeat = now;
      heartbeat.run();
    }
  }

  /** Counts one search for negative curvature. */
  public void countSearch() {
    searches++;
  }

  void countEscape() {
    escapes++;
  }

  long evaluations() {
    return evaluations;
  }

  long escapes() {
    return escapes;
  }

  /** The time since the run began. */
  public double seconds() {
    return (System.nanoTime() - started) * 1e-9;
  }

  /** The work so far. */
  public Counts counts() {
    return new Tally(
        work[Work.GRADIENTS.ordinal()],
        work[Work.PRODUCTS.ordinal()],
        work[Work.VALUES.ordinal()],
        searches,
        escapes);
  }
}
