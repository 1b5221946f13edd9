package org.unsaddle.linalg.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Thin and small matrices, held as arrays of columns, where entries may differ widely in size. */
public final class SmallMatrices {
  private static final int MOST_SWEEPS = 40;

  private SmallMatrices() {}

  /** Eigenvalues in descending order, each with its unit eigenvector. */
  public record Eigensystem(double[] values, double[][] vectors) {
    static Eigensystem sorted(double[] values, double[][] vectors) {
      List<Integer> order =
          IntStream.range(0, values.length)
              .boxed()
              .sorted(Comparator.comparing(i -> -values[i]))
              .toList();
      return new Eigensystem(
          order.stream().mapToDouble(i -> values[i]).toArray(),
          order.stream().map(i -> vectors[i]).toArray(double[][]::new));
    }
  }

  /** The columns of a matrix that is given by rows. */
  public static double[][] columnsOf(double[] byRows, int count) {
    double[][] columns = new double[count][byRows.length / count];
    for (int at = 0; at < byRows.length; at++) {
      columns[at % count][at / count] = byRows[at];
    }
    return columns;
  }

  /** Writes columns out by rows. */
  public static void writeByRows(double[][] columns, double[] byRows) {
    Arrays.setAll(byRows, at -> columns[at % columns.length][at / columns.length]);
  }

  /** The symmetric part of AᵀB. */
  public static double[][] symmetricProduct(double[][] a, double[][] b) {
    double[][] product = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        product[i][j] = (Vectors.dot(a[i], b[j]) + Vectors.dot(a[j], b[i])) / 2;
        product[j][i] = product[i][j];
      }
    }
    return product;
  }

  /** The sum of the columns with these weights. */
  public static double[] combination(double[][] columns, double[] weights) {
    double[] sum = new double[columns[0].length];
    for (int c = 0; c < weights.length; c++) {
      Vectors.axpy(weights[c], columns[c], sum);
    }
    return sum;
  }

  /** Scales orthogonal columns to unit length, and replaces those that vanish. */
  public static void orthonormalise(double[][] columns) {
    for (int c = 0; c < columns.length; c++) {
      Vectors.normalize(columns[c]);
      if (orthogonalise(columns[c], columns, c) < 0.5) {
        Arrays.fill(columns[c], 0);
        columns[c][leastCovered(columns, c)] = 1;
        orthogonalise(columns[c], columns, c);
      }
    }
  }

  /** Makes v a unit vector orthogonal to the first columns, and returns how much was left of it. */
  public static double orthogonalise(double[] v, double[][] columns, int count) {
    deflate(v, columns, count);
    return Vectors.normalize(v);
  }

  /** Removes from v its part along the first {@code count} columns, which are orthonormal. */
  public static void deflate(double[] v, double[][] columns, int count) {
    // The second round removes the rounding of the first.
    for (int c = 0; c < 2 * count; c++) {
      Vectors.axpy(-Vectors.dot(columns[c % count], v), columns[c % count], v);
    }
  }

  /**
   * Diagonalises a symmetric matrix, which it overwrites, by Jacobi rotations. Unlike LAPACK's
   * solvers, they find small eigenvalues beside huge ones to full relative accuracy.
   */
  public static Eigensystem eigensystem(double[][] matrix) {
    int n = matrix.length;
    double[][] vectors = new double[n][n];
    IntStream.range(0, n).forEach(i -> vectors[i][i] = 1);
    boolean rotated = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && rotated; sweep++) {
      rotated = false;
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          rotated |= annihilate(matrix, vectors, p, q);
        }
      }
    }
    return Eigensystem.sorted(
        IntStream.range(0, n).mapToDouble(i -> matrix[i][i]).toArray(), vectors);
  }

  /** Rotates the columns until they are orthogonal, and sorts them with the longest first. */
  public static void rotateToOrthogonal(double[][] columns) {
    boolean rotated = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && rotated; sweep++) {
      rotated = false;
      for (int p = 0; p < columns.length; p++) {
        for (int q = p + 1; q < columns.length; q++) {
          double[] a = columns[p];
          double[] b = columns[q];
          double tangent = tangent(Vectors.dot(a, a), Vectors.dot(b, b), Vectors.dot(a, b));
          rotate(a, b, tangent);
          rotated |= tangent != 0;
        }
      }
    }
    Arrays.sort(columns, Comparator.comparingDouble(column -> -Vectors.norm(column)));
  }

  private static boolean annihilate(double[][] matrix, double[][] vectors, int p, int q) {
    double pp = matrix[p][p];
    double qq = matrix[q][q];
    double pq = matrix[p][q];
    double tangent = tangent(pp, qq, pq);
    if (tangent == 0) {
      return false;
    }
    rotate(matrix[p], matrix[q], tangent);
    rotate(vectors[p], vectors[q], tangent);
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][p] = matrix[p][i];
      matrix[i][q] = matrix[q][i];
    }
    matrix[p][p] = pp - tangent * pq;
    matrix[q][q] = qq + tangent * pq;
    matrix[p][q] = 0;
    matrix[q][p] = 0;
    return true;
  }

  /** The tangent of the angle that diagonalises a symmetric 2 × 2 matrix. */
  private static double tangent(double pp, double qq, double pq) {
    if (!(Math.abs(pq) > 1e-14 * Math.sqrt(Math.abs(pp)) * Math.sqrt(Math.abs(qq)))) {
      return 0;
    }
    double cotangent = (qq - pp) / (2 * pq);
    return Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
  }

  private static void rotate(double[] a, double[] b, double tangent) {
    double cosine = 1 / Math.hypot(1, tangent);
    for (int i = 0; i < a.length && tangent != 0; i++) {
      double first = a[i];
      a[i] = cosine * (first - tangent * b[i]);
      b[i] = cosine * (tangent * first + b[i]);
    }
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
