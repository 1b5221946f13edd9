package org.unsaddle.solver;

/** The state of a run at one iterate. */
public interface TracePoint {
  /** Returns the time since the run began. */
  double seconds();

  /** Returns the evaluations so far, divided by the number of terms; samples, for a stream. */
  double passes();

  /** Returns the objective. Between full evaluations a stochastic solver gives its estimate. */
  double value();

  /** Returns the norm of the gradient or of its estimate, or NaN where there is none. */
  double gradientNorm();

  /** Returns the escapes so far. */
  long escapes();
}
