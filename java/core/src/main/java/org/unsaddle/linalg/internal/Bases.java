package org.unsaddle.linalg.internal;

import java.util.List;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.SmallMatrices.Eigensystem;
import org.unsaddle.linalg.internal.dense.Blas;
import org.unsaddle.linalg.internal.dense.Matrix;

/** Work on a basis of long vectors, on the back end. */
public final class Bases {
  /** So many entries of each vector stay in the cache together. */
  private static final int STRETCH = 1024;

  private final Engine engine;
  private final VectorKernels vectors;

  /** The operations on the back end of {@code engine}. */
  public Bases(Engine engine) {
    this.engine = engine;
    vectors = new VectorKernels(engine);
  }

  /** Removes from v its part along each of some orthonormal columns in turn, once. */
  public void deflate(double[] v, List<double[]> columns) {
    double along = columns.isEmpty() ? 0 : vectors.dot(columns.get(0), v);
    for (int c = 0; c < columns.size(); c++) {
      double[] following = c + 1 < columns.size() ? columns.get(c + 1) : null;
      along = vectors.combine(1, v, -along, columns.get(c), v, following);
    }
  }

  /** For each array of weights, the sum of the columns with those weights. */
  public double[][] combinations(List<double[]> columns, double[][] weights) {
    int length = columns.get(0).length;
    double[][] sums = new double[weights.length][length];
    engine.parallel(
        (length - 1) / STRETCH + 1,
        (stretch, worker) -> {
          int from = stretch * STRETCH;
          int to = from + Math.min(STRETCH, length - from);
          for (int i = 0; i < sums.length; i++) {
            for (int c = 0; c < columns.size(); c++) {
              vectors.add(weights[i][c], columns.get(c), sums[i], from, to);
            }
          }
        });
    return sums;
  }

  /**
   * Diagonalises a finite symmetric matrix, which it may overwrite, to the rounding of its norm.
   */
  public Eigensystem eigensystem(double[][] symmetric) {
    double largest = 0;
    for (double[] row : symmetric) {
      largest = Math.max(largest, Vectors.maxAbs(row));
    }
    double unit = Blas.unit(largest);
    for (double[] row : symmetric) {
      Vectors.scale(1 / unit, row);
    }
    Eigensystem system =
        engine.backend() == Backend.JAVA ? SymmetricQl.of(symmetric) : byLapack(symmetric);
    Vectors.scale(unit, system.values());
    return system;
  }

  private Eigensystem byLapack(double[][] symmetric) {
    try (Matrix matrix = engine.matrix(symmetric.length, symmetric.length)) {
      for (int i = 0; i < symmetric.length; i++) {
        matrix.writeRow(i, symmetric[i], 0);
      }
      double[] values = matrix.eigen();
      for (int i = 0; i < symmetric.length; i++) {
        matrix.readRow(i, symmetric[i], 0);
      }
      return Eigensystem.sorted(values, symmetric);
    }
  }
}
