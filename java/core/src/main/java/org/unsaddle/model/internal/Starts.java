package org.unsaddle.model.internal;

import java.util.SplittableRandom;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/** Random starts, and the scale of the data that they follow. */
public final class Starts {
  private static final int SAMPLED_ROWS = 256;

  /** Keeps a start apart from whatever else its seed is used for, such as a planted signal. */
  private static final long STREAM = 0x5851f42d4c957f2dL;

  private Starts() {}

  /** The generator of the start with this seed. */
  public static SplittableRandom random(long seed) {
    return new SplittableRandom(seed ^ STREAM);
  }

  /** A point whose first {@code drawn} entries are normal with this deviation, the rest zero. */
  public static double[] normal(long seed, int dimension, int drawn, double deviation) {
    SplittableRandom random = random(seed);
    double finite = Double.isFinite(deviation) ? deviation : 1;
    double[] x = new double[dimension];
    for (int j = 0; j < drawn; j++) {
      x[j] = finite * random.nextGaussian();
    }
    return x;
  }

  /** Up to {@code wanted} of {@code total} row numbers, ascending, one from each equal stretch. */
  public static int[] spread(int total, int wanted) {
    SplittableRandom random = random(total);
    int[] chosen = new int[Math.min(total, wanted)];
    for (int k = 0; k < chosen.length; k++) {
      long from = (long) k * total / chosen.length;
      chosen[k] = (int) random.nextLong(from, (k + 1L) * total / chosen.length);
    }
    return chosen;
  }

  /** The mean squared norm of a sample of the rows, or 1 if they are all zero. */
  public static double squaredRowNorm(RowMatrix rows) {
    RowReader reader = new RowReader(rows);
    int[] sample = spread(rows.rows(), SAMPLED_ROWS);
    double sum = 0;
    for (int row : sample) {
      int count = reader.read(row);
      double[] values = reader.values();
      for (int j = 0; j < count; j++) {
        sum += values[j] * values[j];
      }
    }
    return sum > 0 ? sum / sample.length : 1;
  }

  /** The summed variance of the columns in a sample of the rows, or 1 if it is zero. */
  public static double totalVariance(RowMatrix rows) {
    if (rows.isSparse()) {
      return squaredRowNorm(rows);
    }
    int[] sample = spread(rows.rows(), SAMPLED_ROWS);
    RowReader reader = new RowReader(rows);
    double[] previous = new double[rows.columns()];
    double sum = 0;
    for (int k = 0; k < sample.length; k++) {
      reader.read(sample[k]);
      sum += k == 0 ? 0 : Math.pow(Vectors.distance(previous, reader.values()), 2) / 2;
      System.arraycopy(reader.values(), 0, previous, 0, previous.length);
    }
    return sum > 0 ? sum / (sample.length - 1) : 1;
  }

  /** The mean magnitude, or 1 if it is zero. */
  public static double magnitude(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += Math.abs(value);
    }
    return sum > 0 ? sum / values.length : 1;
  }
}
