package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.unsaddle.linalg.internal.Vectors;

/** The noise in a function's values, from their fourth differences along a line. */
public final class Noise {
  private static final int POINTS = 13;
  private static final double WIDENING = 8;
  private static final double NARROWING = 50;
  private static final int MOST_NARROWINGS = 16;
  private static final double WALL = 1e6;

  /** Turns the median fourth difference into four standard deviations of one value. */
  private static final double PER_DIFFERENCE = 0.7;

  private Noise() {}

  /**
   * About the largest error of one value; 0 if the values never vary. The points start {@code
   * spacing} apart, and spread as far as {@code widest} while most values are equal, for rounding
   * shows only where the values move. What shrinks with the spacing is shape, and not noise.
   *
   * @param valueAt the function at a distance along the line, from 0 to 13 spacings
   */
  public static double along(DoubleUnaryOperator valueAt, double spacing, double widest) {
    double gap = spacing;
    double noise = at(valueAt, gap);
    while (Double.isNaN(noise) && gap * WIDENING <= widest) {
      gap *= WIDENING;
      noise = at(valueAt, gap);
    }
    for (int i = 0; i < MOST_NARROWINGS && noise > 0 && gap <= spacing; i++) {
      gap /= NARROWING;
      double finer = at(valueAt, gap);
      if (!(finer < noise / 10)) {
        break;
      }
      noise = finer;
    }
    return Double.isFinite(noise) ? noise : 0;
  }

  /** NaN if too few values differ. It takes a median, so that one kink or jump does not count. */
  private static double at(DoubleUnaryOperator valueAt, double gap) {
    double[] table = new double[POINTS];
    Arrays.setAll(table, i -> valueAt.applyAsDouble((i + 1) * gap));
    if (!Vectors.isFinite(table)) {
      return Double.POSITIVE_INFINITY;
    }
    if (Arrays.stream(table).distinct().count() <= 2 * POINTS / 3) {
      return Double.NaN;
    }
    for (int order = 1; order <= 4; order++) {
      for (int i = 0; i < POINTS - order; i++) {
        table[i] = table[i + 1] - table[i];
      }
    }
    double[] sizes = Arrays.stream(table, 0, POINTS - 4).map(Math::abs).sorted().toArray();
    // Noise has one size along the line; a wall that grows by orders of magnitude does not.
    boolean wall = sizes[2] > 0 && sizes[6] > WALL * sizes[2];
    return wall ? 0 : PER_DIFFERENCE * sizes[sizes.length / 2];
  }
}
