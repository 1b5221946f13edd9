package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.SparseProduct;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/** A symmetric matrix in compressed rows, with both triangles stored. */
final class SparseSymmetric extends StoredMatrix {
  final int[] starts;
  final int[] columns;

  /** A stored zero is no entry: its mirror image may be absent. */
  final double[] values;

  final SparseProduct product;

  SparseSymmetric(RowMatrix rows, EntryStatistics statistics, Engine engine) {
    super(rows.rows(), statistics.largest());
    if (statistics.nonZeros() > Integer.MAX_VALUE - 8
        || 12 * statistics.nonZeros() > MemoryBudget.heap()) {
      throw new IllegalArgumentException(
          "the matrix's "
              + statistics.nonZeros()
              + " non-zero entries do not fit in the Java heap");
    }
    int n = dimension();
    starts = new int[n + 1];
    columns = new int[(int) statistics.nonZeros()];
    values = new double[columns.length];
    RowReader reader = new RowReader(rows);
    for (int i = 0; i < n; i++) {
      readRow(reader, i);
    }
    int[] cursors = Arrays.copyOf(starts, n);
    for (int i = 0; i < n; i++) {
      symmetrizeRow(i, cursors);
    }
    product = new SparseProduct(engine, starts, columns, values);
  }

  private void readRow(RowReader reader, int row) {
    int count = reader.read(row);
    double[] given = reader.values();
    int[] indices = reader.columns();
    double scale = 1 / unit();
    double onDiagonal = 0;
    int end = starts[row];
    for (int p = 0; p < count; p++) {
      if (given[p] != 0) {
        columns[end] = indices[p];
        values[end++] = given[p] * scale;
        onDiagonal = indices[p] == row ? given[p] * scale : onDiagonal;
      }
    }
    starts[row + 1] = end;
    noteRow(row, onDiagonal, values, starts[row], end);
  }

  /** Rows come in order, so each row's cursor finds the mirror images without going back. */
  private void symmetrizeRow(int row, int[] cursors) {
    for (int p = starts[row]; p < starts[row + 1]; p++) {
      int column = columns[p];
      int q = cursors[column];
      while (q < starts[column + 1] && columns[q] < row) {
        q++;
      }
      cursors[column] = q;
      if (q == starts[column + 1] || columns[q] != row) {
        reconcile(row, column, values[p], 0);
        values[p] = 0;
      } else if (values[p] != values[q]) {
        values[p] = reconcile(row, column, values[p], values[q]);
        values[q] = values[p];
      }
    }
  }

  @Override
  public void multiply(double[] v, double[] out) {
    product.combine(0, 1, v, 0, out);
  }

  @Override
  double productCost() {
    return values.length;
  }
}
