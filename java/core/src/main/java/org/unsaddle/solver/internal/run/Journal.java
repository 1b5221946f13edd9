package org.unsaddle.solver.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Progress;
import org.unsaddle.solver.TracePoint;

/** Keeps a run's best iterate and its trace, and tells the listener. */
public final class Journal {
  private static final int MOST_TRACE_POINTS = 4096;

  /** Values this close are ranked by their gradients, since rounding decides their order. */
  private static final double TIE = 1e-14;

  private record Entry(
      double seconds, double passes, double value, double gradientNorm, long escapes)
      implements TracePoint {}

  private record Report(
      double seconds,
      double passes,
      double value,
      double gradientNorm,
      double[] point,
      Counts counts,
      boolean isCertifying)
      implements Progress {
    @Override
    public double[] x() {
      return point.clone();
    }

    @Override
    public long escapes() {
      return counts.escapes();
    }
  }

  private final Meter meter;
  private final double termsPerPass;
  private final @Nullable Consumer<Progress> listener;
  private final List<TracePoint> trace = new ArrayList<>();
  private final double[] best;
  private double bestValue = Double.NaN;
  private double bestNorm = Double.NaN;
  private double[] unvalued = new double[0];
  private boolean hasUnvalued;
  private double estimate = Double.NaN;
  private double estimateNorm = Double.NaN;
  private double @Nullable [] shown;
  private long iterates;
  private long stride = 1;
  private boolean certifying;
  private boolean exploring;

  Journal(double[] start, Meter meter, long terms, @Nullable Consumer<Progress> listener) {
    this.best = start.clone();
    this.meter = meter;
    this.termsPerPass = terms == Batch.UNLIMITED ? 1 : terms;
    this.listener = listener;
    meter.onHeartbeat(this::report);
  }

  /** Records an iterate whose full objective is known. */
  public void accept(double[] x, double value, double norm) {
    double tie = TIE * Math.abs(bestValue);
    if (Double.isNaN(bestValue)
        || value < bestValue - tie
        || (value <= bestValue + tie && norm < bestNorm)) {
      Vectors.copy(x, best);
      bestValue = value;
      bestNorm = norm;
    }
    hasUnvalued = false;
    note(exploring ? bestValue : value, exploring ? bestNorm : norm);
  }

  /** Records an iterate that is known only by estimates. */
  void advance(double[] x, double value, double norm) {
    if (exploring) {
      return;
    }
    if (unvalued.length == 0) {
      unvalued = new double[x.length];
    }
    Vectors.copy(x, unvalued);
    hasUnvalued = true;
    estimate = value;
    estimateNorm = norm;
    note(value, norm);
  }

  /** Tells the listener whether a check is under way. */
  public void setCertifying(boolean on) {
    certifying = on;
  }

  /** While a restart descends, the trace, the listener and so a checkpoint see only the best. */
  public void setExploring(boolean on) {
    exploring = on;
  }

  /** The best iterate, to be read only. */
  public double[] best() {
    return best;
  }

  /** Its objective. */
  public double bestValue() {
    return bestValue;
  }

  /** Its gradient norm. */
  public double bestNorm() {
    return bestNorm;
  }

  /** The newest iterate, if nobody has valued it yet. */
  public double @Nullable [] unvalued() {
    return hasUnvalued ? unvalued : null;
  }

  double passes() {
    return meter.evaluations() / termsPerPass;
  }

  /** The trace, closed by the returned point. */
  public List<TracePoint> trace(double value, double norm) {
    List<TracePoint> closed = new ArrayList<>(trace);
    closed.add(entry(value, norm));
    return Collections.unmodifiableList(closed);
  }

  private void note(double value, double norm) {
    boolean escaped = !trace.isEmpty() && trace.get(trace.size() - 1).escapes() != meter.escapes();
    if (Double.isFinite(value) && (iterates++ % stride == 0 || escaped)) {
      trace.add(entry(value, norm));
      if (trace.size() == MOST_TRACE_POINTS) {
        halveTrace();
      }
    }
    shown = null;
    report();
  }

  private void halveTrace() {
    int kept = 0;
    for (int i = 0; i < trace.size(); i += 2) {
      trace.set(kept++, trace.get(i));
    }
    trace.subList(kept, trace.size()).clear();
    stride *= 2;
  }

  private TracePoint entry(double value, double norm) {
    return new Entry(meter.seconds(), passes(), value, norm, meter.escapes());
  }

  private void report() {
    if (listener == null) {
      return;
    }
    if (shown == null) {
      shown = (hasUnvalued ? unvalued : best).clone();
    }
    listener.accept(
        new Report(
            meter.seconds(),
            passes(),
            hasUnvalued ? estimate : bestValue,
            hasUnvalued ? estimateNorm : bestNorm,
            shown,
            meter.counts(),
            certifying));
  }
}
