package org.unsaddle.data;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.unsaddle.data.internal.Fingerprint;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * A matrix of finite numbers with one row for each sample, dense or sparse. Arrays are copied into
 * the narrowest type that holds every value exactly; buffers are not copied. Immutable, and usable
 * from any thread and on any back end. Its memory is freed by {@link #close}, or when it becomes
 * unreachable.
 */
public final class Rows implements AutoCloseable {
  static {
    RowsAccess.register(rows -> rows.matrix, Rows::new);
  }

  private final RowMatrix matrix;

  private Rows(RowMatrix matrix) {
    this.matrix = matrix;
  }

  /** Copies dense rows, which all have one length. */
  public static Rows of(double[][] rows) {
    requireShape(rows.length, rows.length == 0 ? 0 : rows[0].length);
    try (RowBuilder builder = RowBuilder.dense(Backend.JAVA, rows[0].length)) {
      for (int i = 0; i < rows.length; i++) {
        requireFinite(rows[i], 0, rows[i].length, i);
        builder.add(rows[i]);
      }
      return new Rows(builder.build());
    }
  }

  /** Copies dense rows that follow one another in one array. */
  public static Rows of(double[] values, int rows, int columns) {
    requireShape(rows, columns, values.length);
    try (RowBuilder builder = RowBuilder.dense(Backend.JAVA, columns)) {
      for (int i = 0; i < rows; i++) {
        requireFinite(values, i * columns, columns, i);
        builder.add(values, i * columns);
      }
      return new Rows(builder.build());
    }
  }

  /** Copies dense rows of floats that follow one another in one array. */
  public static Rows of(float[] values, int rows, int columns) {
    requireShape(rows, columns, values.length);
    double[] row = new double[columns];
    try (RowBuilder builder = RowBuilder.dense(Backend.JAVA, columns)) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          row[j] = values[i * columns + j];
        }
        requireFinite(row, 0, columns, i);
        builder.add(row);
      }
      return new Rows(builder.build());
    }
  }

  /**
   * Copies sparse rows in CSR form, as SciPy has it: row i holds the entries from {@code
   * rowStarts[i]} up to {@code rowStarts[i + 1]}. Indices count from 0 and may come in any order;
   * entries that share one are summed.
   */
  public static Rows sparse(int columns, int[] rowStarts, int[] indices, double[] values) {
    requireShape(rowStarts.length - 1, columns);
    requireStarts(rowStarts, indices.length, values.length);
    SparseRow row = new SparseRow();
    try (RowBuilder builder = RowBuilder.sparse(Backend.JAVA)) {
      for (int i = 0; i + 1 < rowStarts.length; i++) {
        row.clear();
        for (int k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
          if (indices[k] < 0 || indices[k] >= columns) {
            throw new IllegalArgumentException(
                "Row " + i + " has index " + indices[k] + ", outside 0 to " + (columns - 1) + ".");
          }
          row.add(indices[k], values[k]);
        }
        row.sort();
        requireFinite(row.values(), 0, row.size(), i);
        builder.add(row.indices(), row.values(), 0, row.size());
      }
      return new Rows(builder.build(columns));
    }
  }

  /**
   * Views what remains of a direct buffer in native byte order as dense rows, one after another,
   * without a copy. The buffer stays the caller's, and must not change while a solve uses it.
   */
  public static Rows wrap(DoubleBuffer values, int rows, int columns) {
    requireShape(rows, columns, values.remaining());
    return checked(RowMatrix.wrap(values, rows, columns));
  }

  /** As {@link #wrap(DoubleBuffer, int, int)}, for floats. */
  public static Rows wrap(FloatBuffer values, int rows, int columns) {
    requireShape(rows, columns, values.remaining());
    return checked(RowMatrix.wrap(values, rows, columns));
  }

  /** The number of rows. */
  public int rows() {
    return matrix.rows();
  }

  /** The number of columns. */
  public int columns() {
    return matrix.columns();
  }

  /** Whether only some entries are stored, and the rest are zero. */
  public boolean isSparse() {
    return matrix.isSparse();
  }

  /** The memory that the rows take. */
  public long storedBytes() {
    return matrix.storedBytes();
  }

  /** One entry, counted from 0. This decodes its whole row, so prefer {@link #row} in a loop. */
  public double get(int row, int column) {
    Objects.checkIndex(column, columns());
    RowReader reader = new RowReader(matrix);
    int count = reader.read(row);
    int place = Arrays.binarySearch(reader.columns(), 0, count, column);
    return place < 0 ? 0 : reader.values()[place];
  }

  /** A dense copy of one row, counted from 0. */
  public double[] row(int row) {
    double[] values = new double[columns()];
    new RowReader(matrix).readDense(row, values);
    return values;
  }

  /** A hash of the values, however they are stored. It costs one pass. */
  public long fingerprint() {
    Fingerprint hash = new Fingerprint().add(rows()).add(columns());
    RowReader reader = new RowReader(matrix);
    for (int i = 0; i < rows(); i++) {
      int count = reader.read(i);
      hash.add(Fingerprint.ofEntries(reader.columns(), reader.values(), count));
    }
    return hash.value();
  }

  /** Frees the memory, once any pass under way has ended. A later use throws. */
  @Override
  public void close() {
    matrix.close();
  }

  private static Rows checked(RowMatrix matrix) {
    RowReader reader = new RowReader(matrix);
    for (int i = 0; i < matrix.rows(); i++) {
      int count = reader.read(i);
      requireFinite(reader.values(), 0, count, i);
    }
    return new Rows(matrix);
  }

  private static void requireShape(int rows, int columns) {
    if (rows < 1 || columns < 1) {
      throw new IllegalArgumentException(
          "Data needs at least one row and one column, not " + rows + " x " + columns + ".");
    }
  }

  private static void requireShape(int rows, int columns, int values) {
    requireShape(rows, columns);
    if ((long) rows * columns != values) {
      throw new IllegalArgumentException(
          "There are " + values + " values for " + rows + " x " + columns + " entries.");
    }
  }

  private static void requireStarts(int[] rowStarts, int indices, int values) {
    int last = rowStarts[rowStarts.length - 1];
    if (rowStarts[0] != 0 || last != indices || last != values) {
      throw new IllegalArgumentException(
          "rowStarts must run from 0 to the number of entries, but it runs from "
              + rowStarts[0]
              + " to "
              + last
              + " for "
              + indices
              + " indices and "
              + values
              + " values.");
    }
    for (int i = 1; i < rowStarts.length; i++) {
      if (rowStarts[i] < rowStarts[i - 1]) {
        throw new IllegalArgumentException("rowStarts decreases at position " + i + ".");
      }
    }
  }

  private static void requireFinite(double[] values, int start, int count, int row) {
    for (int j = start; j < start + count; j++) {
      if (!Double.isFinite(values[j])) {
        throw new IllegalArgumentException(
            "Row " + row + " holds " + values[j] + "; every value must be finite.");
      }
    }
  }
}
