package org.unsaddle.solver.internal.stochastic;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.problem.internal.Batch;

/** Follows, along a method's path, the least σ that makes a mini-batch plus σ‖x‖² convex. */
public final class Nonconvexity {
  private static final int FEWEST_TERMS = 256;

  private final Method method;
  private final RandomGenerator random;
  private final Batch batch;
  private long epochs;
  private double sigma;

  /** In the variables of {@code method}. */
  public Nonconvexity(Method method) {
    this.method = method;
    random = new SplittableRandom(method.run.options().seed() + 2);
    batch = method.run.newBatch();
  }

  /** σ at a new snapshot. While it is 0, it is measured only as the count of epochs doubles. */
  public double next() {
    if (Long.bitCount(++epochs) == 1 || sigma > 0) {
      batch.draw(random, (long) Math.max(FEWEST_TERMS, method.batchSize.miniBatch()));
      double[] point = method.snapshot.point();
      double lowest =
          Extremes.of(method.oracle, batch, point, method.run.engine(), random).lowest();
      sigma = Math.max(0, -lowest / 2);
    }
    return sigma;
  }
}
