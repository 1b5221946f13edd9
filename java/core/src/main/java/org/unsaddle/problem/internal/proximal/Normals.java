package org.unsaddle.problem.internal.proximal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.Vectors;

/**
 * The span of some equations' normals, orthonormalised in the variables x/length. Lengths may
 * differ by any factor: elimination with complete pivoting first makes the rows well conditioned,
 * and calls an entry zero only if cancellation has left nothing of it.
 */
final class Normals {
  private static final double CANCELLED = 1e-13;

  private final double[][] rows;
  private final double[] lengths;
  private final List<double[]> basis = new ArrayList<>();

  /** Each vector of the basis as a combination of the rows. */
  private final List<double[]> combinations = new ArrayList<>();

  Normals(double[][] rows, double[] lengths) {
    this.rows = rows;
    this.lengths = lengths;
    eliminate();
    for (int i = 0; i < basis.size(); i++) {
      for (int k = 0; k < i; k++) {
        double overlap = Vectors.dot(basis.get(k), basis.get(i));
        Vectors.axpy(-overlap, basis.get(k), basis.get(i));
        Vectors.axpy(-overlap, combinations.get(k), combinations.get(i));
      }
      Vectors.scale(1 / Vectors.normalize(basis.get(i)), combinations.get(i));
    }
  }

  /** Makes a step satisfy the homogeneous equations, by the shortest change. */
  void project(double[] step) {
    correct(step, new double[rows.length]);
  }

  /** Makes {@code point} satisfy rows·point = {@code targets}, by the shortest change. */
  void correct(double[] point, double[] targets) {
    double[] residuals = new double[rows.length];
    // The second round removes the rounding of the first.
    for (int round = 0; round < 2; round++) {
      Arrays.setAll(residuals, r -> Vectors.dot(rows[r], point) - targets[r]);
      for (int i = 0; i < basis.size(); i++) {
        double weight = Vectors.dot(combinations.get(i), residuals);
        double[] normal = basis.get(i);
        for (int j = 0; j < lengths.length; j++) {
          point[j] -= weight * normal[j] * lengths[j];
        }
      }
    }
  }

  /** Subtracts the combination of the rows that best fits a gradient, and returns its weights. */
  double[] reduce(double[] gradient) {
    double[] multipliers = new double[rows.length];
    for (int i = 0; i < basis.size(); i++) {
      double[] normal = basis.get(i);
      double weight = 0;
      for (int j = 0; j < lengths.length; j++) {
        weight += normal[j] * lengths[j] * gradient[j];
      }
      Vectors.axpy(weight, combinations.get(i), multipliers);
    }
    for (int r = 0; r < rows.length; r++) {
      Vectors.axpy(-multipliers[r], rows[r], gradient);
    }
    return multipliers;
  }

  private void eliminate() {
    int m = rows.length;
    double[][] work = new double[m][lengths.length];
    double[][] weights = new double[m][m];
    for (int r = 0; r < m; r++) {
      double[] row = rows[r];
      Arrays.setAll(work[r], j -> row[j] * lengths[j]);
      double size = Vectors.normalize(work[r]);
      weights[r][r] = size > 0 ? 1 / size : 0;
    }
    boolean[] used = new boolean[m];
    for (int r = largestRow(work, used); r >= 0; r = largestRow(work, used)) {
      used[r] = true;
      int pivot = 0;
      for (int j = 1; j < lengths.length; j++) {
        pivot = Math.abs(work[r][j]) > Math.abs(work[r][pivot]) ? j : pivot;
      }
      for (int other = 0; other < m; other++) {
        double factor = work[other][pivot] / work[r][pivot];
        if (!used[other] && factor != 0) {
          subtract(factor, work[r], work[other]);
          Vectors.axpy(-factor, weights[r], weights[other]);
        }
      }
      basis.add(work[r]);
      combinations.add(weights[r]);
    }
  }

  private static void subtract(double factor, double[] from, double[] into) {
    for (int j = 0; j < into.length; j++) {
      double rest = into[j] - factor * from[j];
      into[j] = Math.abs(rest) <= CANCELLED * Math.abs(into[j]) ? 0 : rest;
    }
  }

  private static int largestRow(double[][] work, boolean[] used) {
    int best = -1;
    double largest = 0;
    for (int r = 0; r < work.length; r++) {
      double size = used[r] ? 0 : Vectors.maxAbs(work[r]);
      if (size > largest) {
        best = r;
        largest = size;
      }
    }
    return best;
  }
}
