package org.unsaddle.linalg.internal.dense;

/**
 * Inner loops over the starts of arrays. HotSpot vectorises a loop only when all its arrays share
 * one index, and never reorders a sum, so sums are split by hand.
 */
public final class Loops {
  /** A table is quicker than the conversion, which HotSpot 17 does not vectorise. */
  private static final double[] UNSIGNED = new double[256];

  private static final double[] ZEROS = new double[1024];

  static {
    for (int i = 0; i < UNSIGNED.length; i++) {
      UNSIGNED[i] = i;
    }
  }

  private Loops() {}

  public static void widen(byte[] bytes, double[] a, int n) {
    for (int j = 0; j < n; j++) {
      a[j] = UNSIGNED[bytes[j] & 0xff];
    }
  }

  /** Does {@link #widen} and then {@link #dot}, to the bit, in one loop. */
  public static double widenAndDot(byte[] bytes, double[] a, double[] x, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < n - 3; j += 4) {
      s0 += widen(bytes, j, a) * x[j];
      s1 += widen(bytes, j + 1, a) * x[j + 1];
      s2 += widen(bytes, j + 2, a) * x[j + 2];
      s3 += widen(bytes, j + 3, a) * x[j + 3];
    }
    for (; j < n; j++) {
      s0 += widen(bytes, j, a) * x[j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  private static double widen(byte[] bytes, int j, double[] a) {
    double value = UNSIGNED[bytes[j] & 0xff];
    a[j] = value;
    return value;
  }

  public static double dot(double[] a, double[] x, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < n - 3; j += 4) {
      s0 += a[j] * x[j];
      s1 += a[j + 1] * x[j + 1];
      s2 += a[j + 2] * x[j + 2];
      s3 += a[j + 3] * x[j + 3];
    }
    for (; j < n; j++) {
      s0 += a[j] * x[j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static void axpy(double factor, double[] a, double[] out, int n) {
    axpy(factor, a, out, 0, n);
  }

  public static void axpy(double factor, double[] a, double[] out, int from, int to) {
    for (int j = from; j < to; j++) {
      out[j] += factor * a[j];
    }
  }

  /** A copy runs at full speed from the start, where a loop would keep the JIT busy on a core. */
  public static void zero(double[] out, int from, int to) {
    for (int j = from; j < to; j += Math.min(ZEROS.length, to - j)) {
      System.arraycopy(ZEROS, 0, out, j, Math.min(ZEROS.length, to - j));
    }
  }

  public static void add(double[] a, double[] out, int from, int to) {
    for (int j = from; j < to; j++) {
      out[j] += a[j];
    }
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double largest(double[] x, int n) {
    double largest = 0;
    for (int j = 0; j < n; j++) {
      largest = Math.max(largest, Math.abs(x[j]));
    }
    return largest;
  }

  public static void scale(double factor, double[] x, int n) {
    scale(factor, x, 0, n);
  }

  static void scale(double factor, double[] x, int from, int to) {
    for (int j = from; j < to; j++) {
      x[j] *= factor;
    }
  }
}
