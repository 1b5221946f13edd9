package org.unsaddle.model.internal.linear;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.problem.internal.Traits;

/**
 * The softmax Hessian on some weights and all intercepts, without the penalty. It is the sum of
 * diag(p) ⊗ aaᵀ less that of ppᵀ ⊗ aaᵀ, whose rounding will do for a step but not for a verdict.
 */
final class SoftmaxParts {
  private static final int PANEL_ROWS = 512;
  private static final int ROWS_PER_TASK = 32;

  private final Design design;
  private final SoftmaxLayout layout;

  /** Where each class's unknowns start in a panel, which holds its intercept after its weights. */
  private final int[] starts;

  /** For each place in a panel: its column of the rows, and its place in the result. */
  private final int[] columns;

  private final int[] places;

  /** For these {@code unknowns} of W, ascending. */
  SoftmaxParts(Design design, SoftmaxLayout layout, int[] unknowns) {
    this.design = design;
    this.layout = layout;
    int d = layout.columns();
    starts = new int[layout.classes() + 1];
    columns = new int[unknowns.length + layout.dimension() - layout.weights()];
    places = new int[columns.length];
    for (int c = 0, next = 0, at = 0; c < layout.classes(); starts[++c] = at) {
      for (; next < unknowns.length && unknowns[next] / d == c; next++) {
        columns[at] = unknowns[next] % d;
        places[at++] = next;
      }
      if (layout.intercept()) {
        columns[at] = d;
        places[at++] = unknowns.length + c;
      }
    }
  }

  /** The cost of {@link #form} on so many unknowns and rows. */
  static double cost(Engine engine, double size, double count) {
    return count * size * (Traits.SCATTERED + size / 2 * Traits.blocked(engine));
  }

  /** The lower triangle, for the probabilities {@code p} of all rows. The caller closes it. */
  Matrix form(double[] p, WeightedRows some) {
    Engine engine = design.engine();
    int size = columns.length;
    int most = Math.min(PANEL_ROWS, some.count());
    double[][] scratch = new double[engine.threads()][layout.columns() + 1];
    try (Matrix sum = engine.matrix(size, size);
        Matrix roots = engine.matrix(most, size);
        Matrix shares = engine.matrix(most, size)) {
      for (int done = 0; done < some.count(); done += PANEL_ROWS) {
        int first = done;
        int height = Math.min(PANEL_ROWS, some.count() - first);
        engine.parallel(
            (height + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
            (task, worker) -> {
              int top = task * ROWS_PER_TASK;
              int count = Math.min(ROWS_PER_TASK, height - top);
              fill(
                  p,
                  some,
                  first + top,
                  scratch[worker],
                  roots.rowRange(top, count),
                  shares.rowRange(top, count));
            });
        sum.syrk(-1, shares.rowRange(0, height), true, 1);
        engine.parallel(
            layout.classes(),
            (c, worker) -> {
              int width = starts[c + 1] - starts[c];
              if (width > 0) {
                sum.block(starts[c], starts[c], width, width)
                    .syrk(1, roots.block(0, starts[c], height, width), true, 1);
              }
            });
      }
      return withInterceptsLast(sum);
    }
  }

  /**
   * Writes √p ⊗ a and p ⊗ a, each times the root of its row's weight. A row is spread out in {@code
   * entries}, which hold zeros in between.
   */
  private void fill(
      double[] p, WeightedRows some, int first, double[] entries, Matrix roots, Matrix shares) {
    RowMatrix rows = design.rows();
    RowReader reader = new RowReader(rows);
    entries[rows.columns()] = 1;
    double[] byRoot = new double[columns.length];
    double[] byShare = new double[columns.length];
    for (int r = 0; r < roots.rows(); r++) {
      int row = some.row(first + r);
      int stored = reader.read(row);
      for (int k = 0; k < stored; k++) {
        entries[reader.columns()[k]] = reader.values()[k];
      }
      double scale = Math.sqrt(some.weights()[first + r]);
      for (int c = 0; c < layout.classes(); c++) {
        double root = Math.sqrt(p[row * layout.classes() + c]);
        for (int k = starts[c]; k < starts[c + 1]; k++) {
          byRoot[k] = scale * root * entries[columns[k]];
          byShare[k] = root * byRoot[k];
        }
      }
      roots.writeRow(r, byRoot, 0);
      shares.writeRow(r, byShare, 0);
      for (int k = 0; rows.isSparse() && k < stored; k++) {
        entries[reader.columns()[k]] = 0;
      }
    }
  }

  private Matrix withInterceptsLast(Matrix sum) {
    sum.mirrorLower();
    Matrix ordered = design.engine().matrix(places.length, places.length);
    double[] row = new double[places.length];
    double[] moved = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      sum.readRow(i, row, 0);
      for (int k = 0; k < places.length; k++) {
        moved[places[k]] = row[k];
      }
      ordered.writeRow(places[i], moved, 0);
    }
    return ordered;
  }
}
