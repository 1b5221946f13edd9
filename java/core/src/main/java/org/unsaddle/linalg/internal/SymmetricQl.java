package org.unsaddle.linalg.internal;

import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.SmallMatrices.Eigensystem;

/**
 * Diagonalises a small symmetric matrix by rotations: to tridiagonal form, then by the QL method
 * with implicit shifts. It serves the Java back end, where a LAPACK takes longer to load than most
 * sparse problems do to solve. Rows that are already tridiagonal cost nothing to reduce.
 */
final class SymmetricQl {
  private static final int MOST_SWEEPS = 60;

  /** Beside entries near 1, a smaller one is rounding, and its square may underflow. */
  private static final double NEGLIGIBLE = 0x1p-60;

  private final int n;
  private final double[][] vectors;
  private final double[] diagonal;
  private final double[] beside;

  private SymmetricQl(int n) {
    this.n = n;
    vectors = new double[n][n];
    diagonal = new double[n];
    beside = new double[n];
  }

  /** The eigensystem of a matrix whose largest entry is near 1, which it overwrites. */
  static Eigensystem of(double[][] matrix) {
    SymmetricQl ql = new SymmetricQl(matrix.length);
    ql.reduce(matrix);
    for (int first = 0; first < ql.n; first++) {
      for (int sweeps = 0; sweeps < MOST_SWEEPS && ql.endOfBlock(first) > first; sweeps++) {
        ql.sweep(first, ql.endOfBlock(first));
      }
    }
    return Eigensystem.sorted(ql.diagonal, ql.vectors);
  }

  private void reduce(double[][] a) {
    IntStream.range(0, n).forEach(i -> vectors[i][i] = 1);
    for (int row = n - 1; row >= 0; row--) {
      for (int i = 0; i < row - 1; i++) {
        if (Math.abs(a[row][i]) > NEGLIGIBLE) {
          double length = Math.sqrt(a[row][i] * a[row][i] + a[row][i + 1] * a[row][i + 1]);
          rotateBothSides(a, row, i, a[row][i + 1] / length, a[row][i] / length);
        }
      }
      diagonal[row] = a[row][row];
      if (row > 0) {
        beside[row - 1] = a[row][row - 1];
      }
    }
  }

  private void rotateBothSides(double[][] a, int lastRow, int i, double cosine, double sine) {
    rotate(a[i], a[i + 1], cosine, sine);
    for (int k = 0; k <= lastRow; k++) {
      double first = a[k][i];
      a[k][i] = cosine * first - sine * a[k][i + 1];
      a[k][i + 1] = sine * first + cosine * a[k][i + 1];
    }
    rotate(vectors[i], vectors[i + 1], cosine, sine);
  }

  private int endOfBlock(int first) {
    int last = first;
    while (last < n - 1
        && Math.abs(beside[last])
            > NEGLIGIBLE + 0x1p-53 * (Math.abs(diagonal[last]) + Math.abs(diagonal[last + 1]))) {
      last++;
    }
    return last;
  }

  /** Chases a bulge from the block's last row up to its first, at Wilkinson's shift. */
  private void sweep(int first, int last) {
    double ratio = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    double root = Math.copySign(Math.sqrt(ratio * ratio + 1), ratio);
    double pivot = diagonal[last] - diagonal[first] + beside[first] / (ratio + root);
    double cosine = 1;
    double sine = 1;
    double change = 0;
    for (int i = last - 1; i >= first; i--) {
      double bulge = sine * beside[i];
      double coupling = cosine * beside[i];
      double length = Math.sqrt(bulge * bulge + pivot * pivot);
      beside[i + 1] = length;
      sine = length == 0 ? 0 : bulge / length;
      cosine = length == 0 ? 1 : pivot / length;
      double lower = diagonal[i + 1] - change;
      double mixed = (diagonal[i] - lower) * sine + 2 * cosine * coupling;
      change = sine * mixed;
      diagonal[i + 1] = lower + change;
      pivot = cosine * mixed - coupling;
      rotate(vectors[i], vectors[i + 1], cosine, sine);
    }
    diagonal[first] -= change;
    beside[first] = pivot;
    beside[last] = 0;
  }

  private static void rotate(double[] a, double[] b, double cosine, double sine) {
    for (int k = 0; k < a.length; k++) {
      double first = a[k];
      a[k] = cosine * first - sine * b[k];
      b[k] = sine * first + cosine * b[k];
    }
  }
}
