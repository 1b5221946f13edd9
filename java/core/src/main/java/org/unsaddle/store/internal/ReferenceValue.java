package org.unsaddle.store.internal;

import java.util.SplittableRandom;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.internal.Solve;
import org.unsaddle.solver.internal.run.Run;

/**
 * An objective's value at one point, which tells it from others where no description does.
 *
 * @param tolerance how far rounding may move the value, on another back end or machine
 */
record ReferenceValue(double[] point, double value, double tolerance) {
  static final ReferenceValue NONE = new ReferenceValue(new double[0], 0, 0);

  private static final int STREAM_SAMPLES = 256;

  /** Values {@code point}. Near a minimum of 0, {@code scale} stands in for the value's size. */
  static ReferenceValue of(Objective objective, double[] point, Options options, double scale) {
    double value = valueAt(objective, point, options);
    double floor = Double.isFinite(scale) ? 1e-13 * Math.abs(scale) : 0;
    return new ReferenceValue(point, value, 1e-10 * Math.abs(value) + floor);
  }

  static double valueAt(Objective objective, double[] point, Options options) {
    return Solve.inspect(
        objective,
        point,
        Options.defaults().withBackend(options.backend()).withThreads(options.threads()),
        run -> run.oracle().value(batch(run), point) + run.proximal().value(point));
  }

  private static Batch batch(Run run) {
    return run.oracle().kind() == Kind.STREAM
        ? run.newBatch().draw(new SplittableRandom(0), STREAM_SAMPLES)
        : Batch.ALL;
  }

  boolean isPresent() {
    return point.length > 0;
  }

  boolean agreesWith(double other) {
    return Double.compare(value, other) == 0 || Math.abs(value - other) <= tolerance;
  }
}
