package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import org.unsaddle.problem.Proximal;

/** The constraint lower ≤ x ≤ upper. */
public final class Box implements Proximal {
  private final double[] lower;
  private final double[] upper;
  private final boolean uniform;

  private Box(double[] lower, double[] upper, boolean uniform) {
    if (lower.length != upper.length) {
      throw new IllegalArgumentException(
          "the box has " + lower.length + " lower bounds but " + upper.length + " upper bounds");
    }
    for (int i = 0; i < lower.length; i++) {
      if (!(lower[i] <= upper[i]) || (lower[i] == upper[i] && Double.isInfinite(lower[i]))) {
        throw new IllegalArgumentException(
            "the box is empty: coordinate " + i + " must lie from " + lower[i] + " to " + upper[i]);
      }
    }
    this.lower = lower;
    this.upper = upper;
    this.uniform = uniform;
  }

  /** The same bounds on every coordinate. */
  public static Box uniform(double lower, double upper) {
    return new Box(new double[] {lower}, new double[] {upper}, true);
  }

  /** A pair of bounds for each coordinate. */
  public static Box of(double[] lower, double[] upper) {
    return new Box(lower.clone(), upper.clone(), false);
  }

  @Override
  public double value(double[] x) {
    requireLength(x);
    for (int i = 0; i < x.length; i++) {
      if (clamp(x[i], i) != x[i]) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return 0;
  }

  @Override
  public void apply(double[] x, double step) {
    requireLength(x);
    for (int i = 0; i < x.length; i++) {
      x[i] = clamp(x[i], i);
    }
  }

  @Override
  public String toString() {
    return "Box[lower=" + Arrays.toString(lower) + ", upper=" + Arrays.toString(upper) + "]";
  }

  double lower(int coordinate) {
    return lower[uniform ? 0 : coordinate];
  }

  double upper(int coordinate) {
    return upper[uniform ? 0 : coordinate];
  }

  private double clamp(double value, int coordinate) {
    return Math.max(lower(coordinate), Math.min(upper(coordinate), value));
  }

  private void requireLength(double[] x) {
    if (!uniform && x.length != lower.length) {
      throw new IllegalArgumentException(
          "the box has " + lower.length + " coordinates, but the problem has " + x.length);
    }
  }
}
