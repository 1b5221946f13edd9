package org.unsaddle.model.internal.lasso;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * A copy of the rows' non-zeros, by columns. Each is one long: its row, then its value as a float.
 * That precision will do for a Hessian, since values and gradients still come from the rows.
 */
public final class Columns {
  private static final int MOST_PARTS = 16;

  /** Entries below which a part is not worth handing to another thread. */
  private static final int PART_WORK = 1 << 18;

  private final int rows;
  private final int[] starts;
  private final long[] entries;

  /** Copies rows that {@link #fit}. */
  public Columns(Engine engine, RowMatrix matrix) {
    rows = matrix.rows();
    int d = matrix.columns();
    // The parts' entries end up in row order, so their number changes nothing.
    long worthwhile = matrix.entries() / Math.max(PART_WORK, d);
    int parts = (int) Math.max(1, Math.min(Math.min(engine.threads(), MOST_PARTS), worthwhile));
    int[][] places = new int[parts][d];
    starts = new int[d + 1];
    visit(engine, matrix, places, null);
    for (int j = 0; j < d; j++) {
      starts[j + 1] = starts[j];
      for (int[] part : places) {
        int count = part[j];
        part[j] = starts[j + 1];
        starts[j + 1] += count;
      }
    }
    entries = new long[starts[d]];
    visit(engine, matrix, places, entries);
  }

  /** Whether one array can hold the copy, and it would take at most a third of the heap. */
  public static boolean fit(RowMatrix matrix) {
    long most = Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 3 / Long.BYTES);
    return matrix.entries() <= most;
  }

  /** Moves each column's place on by its entries, and writes them to any {@code target}. */
  private static void visit(
      Engine engine, RowMatrix matrix, int[][] places, long @Nullable [] target) {
    matrix.acquire();
    try {
      engine.parallel(
          places.length,
          (part, worker) -> {
            RowReader reader = new RowReader(matrix);
            int end = (int) ((part + 1L) * matrix.rows() / places.length);
            for (int i = (int) ((long) part * matrix.rows() / places.length); i < end; i++) {
              place(reader, i, 1 / matrix.divisor(), places[part], target);
            }
          });
    } finally {
      matrix.release();
    }
  }

  private static void place(
      RowReader reader, int row, double scale, int[] places, long @Nullable [] target) {
    int count = reader.load(row);
    double[] values = reader.values();
    int[] columns = reader.columns();
    for (int k = 0; k < count; k++) {
      if (values[k] != 0) {
        int at = places[columns[k]]++;
        if (target != null) {
          int bits = Float.floatToRawIntBits((float) (scale * values[k]));
          target[at] = (long) row << 32 | Integer.toUnsignedLong(bits);
        }
      }
    }
  }

  /** The rows that hold, on average, as many entries as these columns do. */
  long rowsWorth(int[] columns) {
    double count = 0;
    for (int j : columns) {
      count += starts[j + 1] - starts[j];
    }
    return (long) (count / Math.max(1, entries.length) * rows);
  }

  /** The product of column j with v. */
  double dot(int j, double[] v) {
    double even = 0;
    double odd = 0;
    int at = starts[j];
    int end = starts[j + 1];
    for (; at < end - 1; at += 2) {
      even += value(entries[at]) * v[row(entries[at])];
      odd += value(entries[at + 1]) * v[row(entries[at + 1])];
    }
    return even + odd + (at < end ? value(entries[at]) * v[row(entries[at])] : 0);
  }

  /** Adds to v a multiple of column j, with each entry times its row's weight. */
  void add(int j, double factor, double[] weights, double[] v) {
    for (int at = starts[j], end = starts[j + 1]; at < end; at++) {
      long entry = entries[at];
      v[row(entry)] += factor * value(entry) * weights[row(entry)];
    }
  }

  /** Writes the weighted sum of column j, and of its squares. */
  void moments(int j, double[] weights, double[] out) {
    double sum = 0;
    double squares = 0;
    for (int at = starts[j], end = starts[j + 1]; at < end; at++) {
      long entry = entries[at];
      double weighted = value(entry) * weights[row(entry)];
      sum += weighted;
      squares += weighted * value(entry);
    }
    out[0] = sum;
    out[1] = squares;
  }

  private static int row(long entry) {
    return (int) (entry >>> 32);
  }

  private static double value(long entry) {
    return Float.intBitsToFloat((int) entry);
  }
}
