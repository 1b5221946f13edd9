package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.unsaddle.linalg.internal.Vectors;

/** The noise in a function's values, from their fourth differences along a line. */
public final class Noise {
  private static final int POINTS = 13;
  private static final double WIDENING = 8;
  private static final double NARROWING = 50;
  private static final int MOST_NARROWINGS = 16;
  private static final double WALL = 1e6;

  /** So many times as far out as its first jump, a rounded term jumps many times in each step. */
  private static final double BEYOND = 100;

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
    return along(valueAt, spacing, widest, 0);
  }

  /** The same, but any figure below {@code harmless} will do, which saves the finer spacings. */
  public static double along(
      DoubleUnaryOperator valueAt, double spacing, double widest, double harmless) {
    double gap = spacing;
    double noise = at(valueAt, gap);
    while (Double.isNaN(noise) && gap * WIDENING <= widest) {
      gap *= WIDENING;
      noise = at(valueAt, gap);
    }
    for (int i = 0; i < MOST_NARROWINGS && noise > 0 && noise >= harmless && gap <= spacing; i++) {
      gap /= NARROWING;
      double finer = at(valueAt, gap);
      if (!(finer < noise / 10)) {
        break;
      }
      noise = finer;
    }
    return Double.isFinite(noise) ? noise : 0;
  }

  /**
   * The rounding of a term that cancels, as cos u − 1 does at 0, or else 0. Short steps see only
   * the other terms, which are smooth. So the steps grow until the curvature changes, and the noise
   * beyond that place counts if it explains the change.
   *
   * @param valueAt the change of the function at a distance, from 1 to {@code farthest}
   * @param known the noise that is allowed for already
   */
  static double ofCancellation(DoubleUnaryOperator valueAt, double known, double farthest) {
    double expected = Double.NaN;
    for (double step = 1; 2 * BEYOND * step <= farthest; step *= WIDENING) {
      double rise = valueAt.applyAsDouble(2 * step) - 2 * valueAt.applyAsDouble(step);
      double change = Math.abs(rise - expected);
      double size = Math.abs(rise);
      double explained = 10 * (known + Math.sqrt(known) * Math.sqrt(size)) + 1e-12 * size;
      if (change > 10 * explained) {
        double noise = beyond(valueAt, step);
        boolean explains = noise > change / 1e3 && noise < 1e2 * change;
        return explains && noise > BEYOND * explained ? noise : 0;
      }
      expected = WIDENING * WIDENING * rise;
    }
    return 0;
  }

  /** Jumps can fall evenly between evenly spaced points, so it takes several spacings. */
  private static double beyond(DoubleUnaryOperator valueAt, double step) {
    return DoubleStream.of(1, 0.618, 0.377)
        .map(
            share -> at(offset -> valueAt.applyAsDouble(BEYOND * step + offset), share * step / 50))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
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
