package org.unsaddle.cli.internal.commands;

import org.unsaddle.solver.Options;

/** The time since a moment. */
record Stopwatch(long began) {
  static Stopwatch start() {
    return new Stopwatch(System.nanoTime());
  }

  double seconds() {
    return (System.nanoTime() - began) * 1e-9;
  }

  /** Returns {@code options} with the time so far taken off their budget. */
  Options charge(Options options) {
    return Double.isFinite(options.maxSeconds())
        ? options.withMaxSeconds(
            Math.max(0, Math.rint(1e3 * (options.maxSeconds() - seconds())) / 1e3))
        : options;
  }
}
