package org.unsaddle.linalg.internal;

import java.util.List;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.SmallMatrices.Eigensystem;
import org.unsaddle.linalg.internal.dense.Blas;
import org.unsaddle.linalg.internal.dense.Loops;
import org.unsaddle.linalg.internal.dense.Matrix;

/** Work on a basis of long vectors, on the back end. */
public final class Bases {
  /** So many entries of each vector stay in the cache together. */
  private static final int STRETCH = 1024;

  /** Up to this order, diagonalising in Java takes less than paging in LAPACK does. */
  private static final int SMALL = 64;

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

  /** Replaces column i by the sum of all columns with {@code weights[i]}, for each such array. */
  public void recombine(List<double[]> columns, double[][] weights) {
    int length = columns.get(0).length;
    double[][][] buffers = new double[engine.threads()][][];
    engine.parallel(
        (length - 1) / STRETCH + 1,
        (stretch, worker) -> {
          if (buffers[worker] == null) {
            buffers[worker] = new double[columns.size() + 1][Math.min(STRETCH, length)];
          }
          double[][] parts = buffers[worker];
          double[] sum = parts[columns.size()];
          int from = stretch * STRETCH;
          int count = Math.min(STRETCH, length - from);
          for (int c = 0; c < columns.size(); c++) {
            System.arraycopy(columns.get(c), from, parts[c], 0, count);
          }
          for (int i = 0; i < weights.length; i++) {
            Loops.zero(sum, 0, count);
            for (int c = 0; c < columns.size(); c++) {
              vectors.add(weights[i][c], parts[c], sum, 0, count);
            }
            System.arraycopy(sum, 0, columns.get(i), from, count);
          }
        });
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
        engine.backend() == Backend.JAVA || symmetric.length <= SMALL
            ? SymmetricQl.of(symmetric)
            : byLapack(symmetric);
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
