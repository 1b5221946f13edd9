package org.unsaddle.solver.internal.run;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Traits;

/**
 * A start that is valued on samples alone. Before Adam on a large problem, a full gradient costs as
 * much as hundreds of steps, and all it could show is that the start is already near a minimum.
 *
 * @param x the start
 * @param value the estimate of its objective
 */
public record SampledStart(double[] x, double value) {
  /** A pass of fewer nominal nanoseconds is simply taken. */
  private static final double COSTLY_PASS = 1e8;

  private static final int BATCHES = 4;

  /** Two samples' gradients are mostly signal if their cosine is above this. */
  private static final double AGREEMENT = 0.5;

  /** A value below this share of the estimate is lower than the start, whatever the sample. */
  private static final double CLEARLY_LOWER = 0.75;

  /** Records the start by estimates, if two samples agree on its gradient; else returns null. */
  public static @Nullable SampledStart of(Run run, double[] x) {
    Traits traits = run.oracle().traits();
    if (traits.opening() != Traits.Opening.STOCHASTIC
        || traits.passCost() < COSTLY_PASS
        || run.proximal().isPresent()) {
      return null;
    }
    SplittableRandom random = new SplittableRandom(run.options().seed());
    long size = (long) BATCHES * traits.openingBatch();
    Batch sample = run.newBatch();
    double[] first = new double[x.length];
    double[] second = new double[x.length];
    double value = run.oracle().evaluate(sample.draw(random, size), x, first) / 2;
    value += run.oracle().evaluate(sample.draw(random, size), x, second) / 2;
    double cosine = Vectors.dot(first, second) / Vectors.norm(first) / Vectors.norm(second);
    if (!(cosine > AGREEMENT && Double.isFinite(value))) {
      return null;
    }
    run.advance(x, value, Vectors.norm(first));
    run.targets().begin(x, value, first, run.passes());
    return new SampledStart(x.clone(), value);
  }

  /** Whether the start may be better than a point of this value, which may be NaN. */
  public boolean mayBeat(double other) {
    return !(other < CLEARLY_LOWER * value);
  }
}
