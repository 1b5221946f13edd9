package org.unsaddle.problem.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;

/** A user's stream. A batch's samples are drawn again from its seed each time it is evaluated. */
final class StreamOracle<S> extends UserOracle {
  /** Batches up to this size keep their samples, which spares drawing them again. */
  private static final int LARGEST_KEPT = 1 << 16;

  private final Function<RandomGenerator, S> draw;
  private final Objective.SampleLoss<S> loss;
  private final double[] sampleGradient;
  private final List<S> kept = new ArrayList<>();
  private final int largestKept;
  private long keptSeed;

  StreamOracle(int dimension, Function<RandomGenerator, S> draw, Objective.SampleLoss<S> loss) {
    super(Kind.STREAM, dimension, Batch.UNLIMITED);
    this.draw = draw;
    this.loss = loss;
    this.sampleGradient = new double[dimension];
    // A sample is likely to hold about as many numbers as a point.
    this.largestKept = Math.min(LARGEST_KEPT, 16 * LARGEST_KEPT / dimension);
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    if (batch.isAll()) {
      throw new IllegalStateException("a stream has no full batch");
    }
    long size = batch.sizeOf(terms());
    boolean keep = size <= largestKept;
    if (keep && (keptSeed != batch.seed() || kept.size() != size)) {
      redraw(batch.seed(), size);
    }
    RandomGenerator replay = keep ? null : new SplittableRandom(batch.seed());
    Arrays.fill(gradient, 0);
    double sum = 0;
    for (long i = 0; i < size; i++) {
      S sample = replay == null ? kept.get((int) i) : draw.apply(replay);
      Arrays.fill(sampleGradient, 0);
      sum += loss.evaluate(disposable(x), sample, sampleGradient);
      Vectors.axpy(1, sampleGradient, gradient);
    }
    Vectors.scale(1.0 / size, gradient);
    return sum / size;
  }

  private void redraw(long seed, long size) {
    RandomGenerator random = new SplittableRandom(seed);
    kept.clear();
    keptSeed = seed;
    for (long i = 0; i < size; i++) {
      kept.add(draw.apply(random));
    }
  }
}
