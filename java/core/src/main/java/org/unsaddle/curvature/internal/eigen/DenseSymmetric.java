package org.unsaddle.curvature.internal.eigen;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.problem.SymmetricOperator;

/** A symmetric matrix in the back end's memory, which its engine frees. */
final class DenseSymmetric extends StoredMatrix {
  /** The most rows that one {@link Matrix} can hold. */
  static final int LARGEST = 16_000;

  private static final int PANEL = 32;

  private final Engine engine;
  private final Matrix matrix;

  /** Takes over {@code matrix}, which holds both triangles. */
  private DenseSymmetric(Engine engine, Matrix matrix, double largest) {
    super(matrix.rows(), largest);
    this.engine = engine;
    this.matrix = matrix;
    matrix.scale(1 / unit());
    double[] row = new double[dimension()];
    for (int i = 0; i < row.length; i++) {
      matrix.readRow(i, row, 0);
      noteRow(i, row[i], row, 0, row.length);
    }
    for (int first = 0; first < row.length; first += PANEL) {
      symmetrizePanel(first, Math.min(PANEL, row.length - first));
    }
  }

  /** Copies stored rows. */
  static DenseSymmetric of(RowMatrix rows, EntryStatistics statistics, Engine engine) {
    Matrix matrix = engine.matrix(rows.rows(), rows.rows());
    RowReader reader = new RowReader(rows);
    double[] row = new double[rows.rows()];
    for (int i = 0; i < row.length; i++) {
      reader.readDense(i, row);
      matrix.writeRow(i, row, 0);
    }
    return new DenseSymmetric(engine, matrix, statistics.largest());
  }

  /** Forms an operator, with one product a column. */
  static DenseSymmetric of(SymmetricOperator operator, Engine engine) {
    int n = operator.dimension();
    Matrix matrix = engine.matrix(n, n);
    double[] unit = new double[n];
    double[] column = new double[n];
    double largest = 0;
    for (int j = 0; j < n; j++) {
      unit[j] = 1;
      operator.multiply(unit, column);
      unit[j] = 0;
      largest = Math.max(largest, Vectors.maxAbs(column));
      matrix.writeRow(j, column, 0);
    }
    return new DenseSymmetric(engine, matrix, largest);
  }

  /** Compares some rows with the same columns, and keeps the means in the lower triangle. */
  private void symmetrizePanel(int first, int count) {
    int width = first + count;
    double[] across = new double[count * width];
    double[] down = new double[count * width];
    matrix.block(first, 0, count, width).read(across);
    matrix.block(0, first, width, count).read(down);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < first + i; j++) {
        across[i * width + j] = reconcile(first + i, j, across[i * width + j], down[j * count + i]);
      }
    }
    matrix.block(first, 0, count, width).write(across);
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.symmetricMultiply(v, out);
  }

  @Override
  double productCost() {
    return 0.25 * dimension() * dimension();
  }

  /** Prepares to factor shifts of the matrix; null if there is no room for a factor. */
  @Nullable ShiftedFactor analyse(Budget budget) {
    double n = dimension();
    if (8 * n * n > MemoryBudget.forData(engine.backend())) {
      return null;
    }
    Matrix factor = engine.matrix(dimension(), dimension());
    return new ShiftedFactor() {
      @Override
      public boolean factor(double shift) {
        budget.check();
        factor.copyFrom(matrix);
        factor.addToDiagonal(-shift);
        return factor.cholesky();
      }

      @Override
      public void solve(double[] x) {
        factor.solveLower(x);
        factor.solveUpper(x);
      }

      @Override
      public double factorCost() {
        return n / 12 * productCost();
      }

      @Override
      public double solveCost() {
        return 2 * productCost();
      }
    };
  }
}
