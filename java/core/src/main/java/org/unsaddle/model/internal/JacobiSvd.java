package org.unsaddle.model.internal;

import java.util.Arrays;
import java.util.Comparator;
import org.unsaddle.linalg.internal.Vectors;

/** The left singular vectors of a thin matrix, by one-sided Jacobi rotations. */
public final class JacobiSvd {
  private static final int MOST_SWEEPS = 40;
  private static final double ORTHOGONAL = 1e-14;

  private JacobiSvd() {}

  /** Rotates the columns of a matrix, given by rows, until they are orthogonal; longest first. */
  public static double[][] orthogonalColumns(double[] matrix, int rows) {
    int rank = matrix.length / rows;
    double[][] columns = new double[rank][rows];
    for (int at = 0; at < matrix.length; at++) {
      columns[at % rank][at / rank] = matrix[at];
    }
    boolean rotated = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && rotated; sweep++) {
      rotated = false;
      for (int p = 0; p < rank; p++) {
        for (int q = p + 1; q < rank; q++) {
          rotated |= rotate(columns[p], columns[q]);
        }
      }
    }
    Arrays.sort(columns, Comparator.comparingDouble(column -> -Vectors.norm(column)));
    return columns;
  }

  private static boolean rotate(double[] a, double[] b) {
    double aa = Vectors.dot(a, a);
    double bb = Vectors.dot(b, b);
    double ab = Vectors.dot(a, b);
    if (!(Math.abs(ab) > ORTHOGONAL * Math.sqrt(aa) * Math.sqrt(bb))) {
      return false;
    }
    double cotangent = (bb - aa) / (2 * ab);
    double tangent = Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
    double cosine = 1 / Math.hypot(1, tangent);
    for (int i = 0; i < a.length; i++) {
      double first = a[i];
      a[i] = cosine * (first - tangent * b[i]);
      b[i] = cosine * (tangent * first + b[i]);
    }
    return true;
  }

  /** Scales orthogonal columns to unit length, replaces those that vanish, and fixes the signs. */
  public static void orthonormalise(double[][] columns) {
    for (int c = 0; c < columns.length; c++) {
      double[] column = columns[c];
      Vectors.normalize(column);
      if (removeEarlier(columns, c) < 0.5) {
        Arrays.fill(column, 0);
        column[leastCovered(columns, c)] = 1;
        removeEarlier(columns, c);
      }
      int largest = 0;
      for (int i = 0; i < column.length; i++) {
        largest = Math.abs(column[i]) > Math.abs(column[largest]) ? i : largest;
      }
      Vectors.scale(Math.signum(column[largest]), column);
    }
  }

  /** Makes column c a unit vector orthogonal to those before, and returns how much was left. */
  private static double removeEarlier(double[][] columns, int c) {
    for (int earlier = 0; earlier < c; earlier++) {
      Vectors.axpy(-Vectors.dot(columns[earlier], columns[c]), columns[earlier], columns[c]);
    }
    return Vectors.normalize(columns[c]);
  }

  private static int leastCovered(double[][] columns, int count) {
    double[] cover = new double[columns[0].length];
    int least = 0;
    for (int i = 0; i < cover.length; i++) {
      for (int c = 0; c < count; c++) {
        cover[i] += columns[c][i] * columns[c][i];
      }
      least = cover[i] < cover[least] ? i : least;
    }
    return least;
  }
}
