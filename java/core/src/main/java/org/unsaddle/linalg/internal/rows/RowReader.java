package org.unsaddle.linalg.internal.rows;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.dense.Loops;

/** Decodes one row at a time into arrays that it reuses. For one thread. */
public final class RowReader {
  private final RowMatrix matrix;
  private final boolean sparse;
  private final ValueType type;
  private final FileRows.@Nullable Window window;
  private @Nullable Block block;
  private double[] values = new double[0];
  private int[] columns = new int[0];
  private byte[] bytes = new byte[0];
  private float[] floats = new float[0];
  private int count;

  public RowReader(RowMatrix matrix) {
    this.matrix = matrix;
    sparse = matrix.isSparse();
    type = matrix.type();
    window = matrix.newWindow();
  }

  /** Reads a row into {@link #values} and {@link #columns}, and returns its number of entries. */
  public int read(int row) {
    Objects.checkIndex(row, matrix.rows());
    matrix.acquire();
    try {
      load(row);
      if (window != null) {
        window.requireUnchanged();
      }
    } finally {
      matrix.releaseUnchecked();
    }
    double divisor = matrix.divisor();
    if (divisor != 1) {
      for (int j = 0; j < count; j++) {
        values[j] /= divisor;
      }
    }
    return count;
  }

  /** Writes a row out in full. */
  public void readDense(int row, double[] into) {
    Checks.atLeast("into", into, matrix.columns());
    read(row);
    if (sparse) {
      Arrays.fill(into, 0, matrix.columns(), 0);
      addTo(1, into);
    } else {
      System.arraycopy(values, 0, into, 0, count);
    }
  }

  /** Returns the entries of the row last read. The array may change with each row. */
  public double[] values() {
    return values;
  }

  /** Returns their columns, in ascending order. */
  public int[] columns() {
    return columns;
  }

  /** Reads a row as stored, not yet divided. The caller has acquired the matrix. */
  public int load(int row) {
    fetch(row);
    if (type == ValueType.BYTE) {
      Loops.widen(bytes, values, count);
    }
    return count;
  }

  /** Loads a row, and returns its product with {@code x}. */
  double loadAndDot(int row, double[] x) {
    if (sparse || type != ValueType.BYTE) {
      load(row);
      return dot(x);
    }
    fetch(row);
    return Loops.widenAndDot(bytes, values, x, count);
  }

  /** Loads a row, but leaves bytes as they are. */
  private void fetch(int row) {
    Block source = block;
    if (source == null || !source.holds(row)) {
      source = window == null ? matrix.blockOf(row) : window.from(row);
      block = source;
    }
    int local = row - source.firstRow;
    int start = sparse ? source.integers.get(local) : local * matrix.columns();
    count = sparse ? source.integers.get(local + 1) - start : matrix.columns();
    if (count > values.length) {
      grow();
    }
    if (sparse) {
      source.integers.get(source.rows + 1 + start, columns, 0, count);
    }
    decode(source, start, count);
  }

  private void decode(Block source, int start, int n) {
    double[] target = values;
    if (type == ValueType.FLOAT64) {
      source.doubles.get(start, target, 0, n);
    } else if (type == ValueType.FLOAT32) {
      float[] narrow = floats;
      source.floats.get(start, narrow, 0, n);
      for (int j = 0; j < n; j++) {
        target[j] = narrow[j];
      }
    } else {
      source.bytes.get(start, bytes, 0, n);
    }
  }

  private void grow() {
    int size = Math.max(count, Math.min(2 * values.length, matrix.columns()));
    values = new double[size];
    columns = new int[size];
    bytes = new byte[type == ValueType.BYTE ? size : 0];
    floats = new float[type == ValueType.FLOAT32 ? size : 0];
    for (int j = 0; j < size; j++) {
      columns[j] = j;
    }
  }

  /** Returns the product of the current row and {@code x}. */
  double dot(double[] x) {
    if (!sparse) {
      return Loops.dot(values, x, count);
    }
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += values[j] * x[columns[j]];
    }
    return sum;
  }

  /** Adds a multiple of the current row to {@code out}. */
  void addTo(double factor, double[] out) {
    if (!sparse) {
      Loops.axpy(factor, values, out, count);
      return;
    }
    for (int j = 0; j < count; j++) {
      out[columns[j]] += factor * values[j];
    }
  }

  /** Squares each entry of the current row. */
  void square() {
    for (int j = 0; j < count; j++) {
      values[j] *= values[j];
    }
  }
}
