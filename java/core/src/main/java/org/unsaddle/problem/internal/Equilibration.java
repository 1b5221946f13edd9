package org.unsaddle.problem.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/**
 * Finds a length for each unknown from a few products with a Hessian, so that the Hessian's rows
 * have one size in those units: Bradley and Murray, "Matrix-free approximate equilibration".
 */
public final class Equilibration {
  private static final int MOST_ROUNDS = 12;
  private static final int ROUND_SAMPLES = 3;
  private static final int FINAL_SAMPLES = 8;

  /** Rows whose sizes are within this factor differ by little more than chance. */
  private static final double BALANCED = 1e3;

  /** A row that shows nothing is tried again with a step so much longer, so many times. */
  private static final double GROWTH = 1e4;

  private static final int MOST_GROWTHS = 4;

  private final SymmetricOperator hessian;
  private final double[] lengths;
  private final double[] sizes;
  private final RandomGenerator random;

  /** Starts from {@code lengths}, which it changes in place between products. */
  public Equilibration(SymmetricOperator hessian, double[] lengths) {
    this.hessian = hessian;
    this.lengths = lengths;
    sizes = new double[lengths.length];
    // No run's seed enters, so that a later check of the same point agrees.
    random = new SplittableRandom(lengths.length);
  }

  /**
   * Returns each unknown's curvature, 0 where none showed.
   *
   * @param least no step aims at a smaller change of f than this
   * @param limit brings new lengths into the range that the caller can use
   */
  public double[] run(double least, Consumer<double[]> limit) {
    int growths = 0;
    for (int round = 1; ; round++) {
      sample(0, ROUND_SAMPLES);
      double aim = Math.max(least, smallestSize());
      boolean grows = growths++ < MOST_GROWTHS;
      double[] next = new double[lengths.length];
      Arrays.setAll(next, j -> lengths[j] * factor(sizes[j], aim, grows));
      limit.accept(next);
      if (round == MOST_ROUNDS || isBalanced(next)) {
        break;
      }
      Vectors.copy(next, lengths);
    }
    sample(ROUND_SAMPLES, FINAL_SAMPLES);
    double[] curvatures = new double[lengths.length];
    Arrays.setAll(curvatures, j -> sizes[j] == 0 ? 0 : sizes[j] / lengths[j] / lengths[j]);
    return curvatures;
  }

  /** Fills v with the lengths under random signs. */
  public void draw(double[] v) {
    Arrays.setAll(v, j -> random.nextBoolean() ? lengths[j] : -lengths[j]);
  }

  /**
   * Brings {@link #sizes}, the root mean square of each row, from one count of samples to another.
   */
  private void sample(int from, int to) {
    double[] v = new double[lengths.length];
    double[] product = new double[lengths.length];
    for (int count = from + 1; count <= to; count++) {
      draw(v);
      hessian.multiply(v, product);
      double kept = Math.sqrt((count - 1.0) / count);
      double added = Math.sqrt(1.0 / count);
      for (int j = 0; j < v.length; j++) {
        double old = count == 1 ? 0 : kept * sizes[j];
        double fresh = added * v[j] * product[j];
        double squares = old * old + fresh * fresh;
        sizes[j] =
            squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : Math.hypot(old, fresh);
      }
    }
  }

  private double smallestSize() {
    return Arrays.stream(sizes).filter(size -> size > 0 && Double.isFinite(size)).min().orElse(0);
  }

  private static double factor(double size, double aim, boolean grows) {
    if (size == 0) {
      return grows ? GROWTH : 1;
    }
    return Double.isFinite(size) ? Math.sqrt(aim) / Math.sqrt(size) : 1 / GROWTH;
  }

  /** Whether the new lengths are the old ones, but for chance and a common factor near 1. */
  private boolean isBalanced(double[] next) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int j = 0; j < next.length; j++) {
      if (lengths[j] > 0) {
        least = Math.min(least, next[j] / lengths[j]);
        most = Math.max(most, next[j] / lengths[j]);
      }
    }
    return most <= Math.sqrt(BALANCED) * least && most < BALANCED && least > 1 / BALANCED;
  }
}
