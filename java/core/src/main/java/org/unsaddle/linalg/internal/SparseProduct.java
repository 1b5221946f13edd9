package org.unsaddle.linalg.internal;

import java.util.Objects;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.jni.VectorBindings;

/** Products with a square matrix A in compressed rows. The number of threads changes no bit. */
public final class SparseProduct {
  /** Entries below which a part of a product is not worth handing to another thread. */
  private static final int TASK_ENTRIES = 1 << 15;

  /** Starting on a row costs as much as this many entries. */
  private static final int ROW_ENTRIES = 4;

  /** Rows go by length within so many, so that the processor foresees where each one ends. */
  private static final int WINDOW = 128;

  private static final int LONGEST_SORTED = 63;

  /** More entries come from memory, which is quickest to read in order. */
  private static final int MOST_CACHED = 1 << 20;

  private final Engine engine;
  private final int[] order;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final int size;
  private final int parts;

  /** Keeps the arrays, of which only the values may change afterwards. */
  public SparseProduct(Engine engine, int[] starts, int[] columns, double[] values) {
    this.engine = engine;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
    size = starts.length - 1;
    Checks.atLeast("values", values, columns.length);
    order = new int[size];
    for (int row = 0; row < size; row++) {
      checkRow(row);
      order[row] = row;
    }
    for (int first = 0; columns.length <= MOST_CACHED && first < size; first += WINDOW) {
      sortByLength(first, first + Math.min(WINDOW, size - first));
    }
    long wanted = (columns.length + (long) ROW_ENTRIES * size) / TASK_ENTRIES;
    parts = Integer.highestOneBit((int) Math.max(1, wanted));
  }

  private void checkRow(int row) {
    Objects.checkFromToIndex(starts[row], starts[row + 1], columns.length);
    for (int p = starts[row]; p < starts[row + 1]; p++) {
      Objects.checkIndex(columns[p], size);
    }
  }

  private void sortByLength(int from, int to) {
    int[] places = new int[LONGEST_SORTED + 2];
    for (int row = from; row < to; row++) {
      places[sortedLength(row) + 1]++;
    }
    for (int length = 0; length <= LONGEST_SORTED; length++) {
      places[length + 1] += places[length];
    }
    for (int row = from; row < to; row++) {
      order[from + places[sortedLength(row)]++] = row;
    }
  }

  private int sortedLength(int row) {
    return Math.min(LONGEST_SORTED, starts[row + 1] - starts[row]);
  }

  /** {@code out = a·v + b·Av + c·out}. If c is 0, {@code out} is not read. */
  public void combine(double a, double b, double[] v, double c, double[] out) {
    Checks.atLeast("v", v, size);
    Checks.atLeast("out", out, size);
    Checks.distinct(out, v);
    engine.parallel(
        parts,
        (part, worker) -> {
          int from = (int) ((long) part * size / parts);
          int to = (int) ((part + 1L) * size / parts);
          if (engine.backend() == Backend.NATIVE) {
            VectorBindings.sparseCombine(
                engine.isa(), order, starts, columns, values, a, b, v, c, out, from, to);
            return;
          }
          for (int k = from; k < to; k++) {
            int i = order[k];
            out[i] = a * v[i] + b * rowProduct(i, v) + (c == 0 ? 0 : c * out[i]);
          }
        });
  }

  private double rowProduct(int row, double[] v) {
    double sum = 0;
    int end = starts[row + 1];
    for (int p = starts[row]; p < end; p++) {
      sum += values[p] * v[columns[p]];
    }
    return sum;
  }
}
