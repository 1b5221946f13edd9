package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.problem.internal.Traits;

/**
 * Weighted Gram matrices of a linear model's unknowns, or of some of them. Each is a lower triangle
 * that the caller closes. The one of all rows with equal weights is formed only once.
 */
final class Grams {
  /** The largest order of a matrix that is kept. */
  static final int LARGEST = 4096;

  /** For more than this share of the unknowns, the kernel on all of them is the quicker. */
  private static final double MOST_SHARE = 0.5;

  /** The cost of a pair of a sparse row's entries, which have no kernel. */
  private static final double PAIR = 4 * Traits.SCATTERED;

  private static final int PANEL_ROWS = 256;
  private static final int ROWS_PER_TASK = 32;

  private final Engine engine;
  private final RowKernels kernels;
  private final RowMatrix rows;
  private final boolean intercept;
  private final int dimension;
  private @Nullable Matrix unweighted;

  Grams(Engine engine, RowKernels kernels, boolean intercept) {
    this.engine = engine;
    this.kernels = kernels;
    this.intercept = intercept;
    rows = kernels.rows();
    dimension = rows.columns() + (intercept ? 1 : 0);
  }

  /** On all unknowns; null weights are ones. */
  Matrix whole(double @Nullable [] weights, int @Nullable [] batch, int count) {
    if (weights == null || !areEqual(weights, count)) {
      return kernels.gram(weights, intercept, batch, count);
    }
    Matrix gram;
    if (batch == null && count == rows.rows() && dimension <= LARGEST) {
      unweighted = unweighted != null ? unweighted : kernels.gram(null, intercept, null, count);
      gram = unweighted.copy();
    } else {
      gram = kernels.gram(null, intercept, batch, count);
    }
    gram.scale(weights[0]);
    return gram;
  }

  /** Equal weights can be applied afterwards, unless squares would leave the range without them. */
  private static boolean areEqual(double[] weights, int count) {
    int same = 0;
    while (same < count && weights[same] == weights[0]) {
      same++;
    }
    return same == count && count > 0 && weights[0] <= 1 && weights[0] >= 0x1p-64;
  }

  /** Whether a matrix of this order is cut from the whole one. */
  boolean formsWhole(int size) {
    return dimension <= LARGEST && size > MOST_SHARE * dimension;
  }

  /** The cost of {@link #of}. */
  double cost(int size, int count) {
    double entries = Math.min(size, Costs.rowEntries(rows));
    double product = rows.isSparse() ? PAIR : Traits.blocked(engine);
    double row =
        Costs.fusedRow(engine, rows) + entries * (Traits.SCATTERED + entries / 2 * product);
    return count * row + Traits.SCATTERED * size * size;
  }

  /** On some {@code unknowns}, ascending. No weight may be negative. */
  Matrix of(int[] unknowns, WeightedRows some) {
    boolean known =
        unweighted != null && some.batch() == null && areEqual(some.weights(), some.count());
    if (unknowns.length == dimension) {
      return whole(some.weights(), some.batch(), some.count());
    }
    if (known || formsWhole(unknowns.length)) {
      try (Matrix whole = whole(some.weights(), some.batch(), some.count())) {
        return cut(whole, unknowns);
      }
    }
    Matrix gram = engine.matrix(unknowns.length, unknowns.length);
    rows.acquire();
    try {
      if (rows.isSparse()) {
        addPairs(unknowns, some, gram);
      } else {
        addPanels(unknowns, some, gram);
      }
    } finally {
      rows.release();
    }
    return gram;
  }

  /** The rows and columns of a lower triangle at some ascending {@code places}. */
  Matrix cut(Matrix whole, int[] places) {
    Matrix part = engine.matrix(places.length, places.length);
    double[] row = new double[whole.columns()];
    double[] picked = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      whole.readRow(places[i], row, 0);
      for (int k = 0; k <= i; k++) {
        picked[k] = row[places[k]];
      }
      part.writeRow(i, picked, 0);
    }
    return part;
  }

  /** Whether the ascending array {@code all} holds every entry of {@code some}. */
  static boolean contains(int[] all, int[] some) {
    return Arrays.stream(some).allMatch(j -> Arrays.binarySearch(all, j) >= 0);
  }

  private void addPanels(int[] unknowns, WeightedRows some, Matrix gram) {
    RowReader[] readers = new RowReader[engine.threads()];
    Arrays.setAll(readers, worker -> new RowReader(rows));
    try (Matrix panel = engine.matrix(Math.min(PANEL_ROWS, some.count()), unknowns.length)) {
      for (int done = 0; done < some.count(); done += PANEL_ROWS) {
        int first = done;
        int height = Math.min(PANEL_ROWS, some.count() - first);
        engine.parallel(
            (height + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
            (task, worker) -> {
              double[] picked = new double[unknowns.length];
              for (int r = task * ROWS_PER_TASK;
                  r < Math.min(height, (task + 1) * ROWS_PER_TASK);
                  r++) {
                readers[worker].load(some.row(first + r));
                pick(
                    readers[worker].values(),
                    unknowns,
                    Math.sqrt(some.weights()[first + r]),
                    picked);
                panel.writeRow(r, picked, 0);
              }
            });
        gram.syrk(1, panel.rowRange(0, height), true, 1);
      }
    }
  }

  private void pick(double[] values, int[] unknowns, double root, double[] picked) {
    double factor = root / rows.divisor();
    for (int k = 0; k < picked.length; k++) {
      picked[k] = unknowns[k] < rows.columns() ? factor * values[unknowns[k]] : root;
    }
  }

  private void addPairs(int[] unknowns, WeightedRows some, Matrix gram) {
    int[] places = new int[rows.columns() + 1];
    Arrays.fill(places, -1);
    for (int k = 0; k < unknowns.length; k++) {
      places[unknowns[k]] = k;
    }
    RowReader reader = new RowReader(rows);
    int[] held = new int[unknowns.length];
    double[] values = new double[unknowns.length];
    for (int position = 0; position < some.count(); position++) {
      int count = reader.load(some.row(position));
      int size = 0;
      for (int k = 0; k <= count; k++) {
        int place = places[k < count ? reader.columns()[k] : rows.columns()];
        if (place >= 0) {
          held[size] = place;
          values[size] = k < count ? reader.values()[k] / rows.divisor() : 1;
          gram.addToRow(place, some.weights()[position] * values[size], held, values, ++size);
        }
      }
    }
  }
}
