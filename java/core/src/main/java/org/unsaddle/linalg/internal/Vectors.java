package org.unsaddle.linalg.internal;

import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.dense.Loops;

/**
 * Arithmetic on plain arrays of equal length. Nothing here allocates unless it returns an array.
 */
public final class Vectors {
  private Vectors() {}

  /** The inner product. */
  public static double dot(double[] a, double[] b) {
    return Loops.dot(a, b, a.length);
  }

  /** The Euclidean norm, safe from overflow and underflow; NaN if an entry is. */
  public static double norm(double[] a) {
    return norm(a, dot(a, a));
  }

  /** The Euclidean norm, given the sum of squares, which may have left the range of doubles. */
  public static double norm(double[] a, double squares) {
    if (squares > 1e-280 && squares < Double.POSITIVE_INFINITY) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double entry : a) {
      sum += (entry / largest) * (entry / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** The largest magnitude; NaN if an entry is. */
  public static double maxAbs(double[] a) {
    return Loops.largest(a, a.length);
  }

  /** The Euclidean distance. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  /** {@code y += factor * x}. */
  public static void axpy(double factor, double[] x, double[] y) {
    Loops.axpy(factor, x, y, y.length);
  }

  /** {@code out = a * x + b * y}; {@code out} may be either input. */
  public static void combine(double a, double[] x, double b, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a * x[i] + b * y[i];
    }
  }

  /** {@code x *= factor}. */
  public static void scale(double factor, double[] x) {
    Loops.scale(factor, x, x.length);
  }

  /** Copies all of {@code from}. */
  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  /** Scales {@code x} to unit length unless it is zero or not finite, and returns its old norm. */
  public static double normalize(double[] x) {
    double norm = norm(x);
    if (norm >= Double.MIN_NORMAL && Double.isFinite(norm)) {
      scale(1 / norm, x);
    } else if (norm > 0 && norm < Double.MIN_NORMAL) {
      scale(0x1p600, x);
      scale(1 / norm(x), x);
    }
    return norm;
  }

  /** Whether no entry is NaN or infinite. */
  public static boolean isFinite(double[] x) {
    for (double entry : x) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }

  /** Fills {@code out} with a direction drawn uniformly from the unit sphere. */
  public static void randomUnit(RandomGenerator random, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = random.nextGaussian();
    }
    normalize(out);
  }
}
