package org.unsaddle.store.internal;

import org.unsaddle.solver.TracePoint;

/** A point of a trace that may span several runs. */
record TraceRow(double seconds, double passes, double value, double gradientNorm, long escapes)
    implements TracePoint {
  static final int NUMBERS = 5;
  static final TraceRow ORIGIN = new TraceRow(0, 0, Double.NaN, Double.NaN, 0);

  /** A point of the run that went on from this row, with the totals of both. */
  TraceRow then(TracePoint point) {
    return new TraceRow(
        seconds + point.seconds(),
        passes + point.passes(),
        point.value(),
        point.gradientNorm(),
        escapes + point.escapes());
  }
}
