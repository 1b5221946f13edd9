package org.unsaddle.linalg.internal.rows;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/** Unchecked products of acquired rows with thin matrices. Dense rows go to BLAS in panels. */
final class RowPanels {
  /** A panel of this many entries stays in the second-level cache. */
  private static final int PANEL_ENTRIES = 1 << 16;

  private static final int MIN_PANEL_ROWS = 16;

  /** Multiply-adds below which a task is not worth handing to another thread. */
  private static final long TASK_WORK = 1 << 19;

  private final Engine engine;
  private final RowMatrix rows;
  private final RowLoops loops;
  private final Partials partials;
  private final @Nullable Matrix[] panels;
  private final int panelRows;
  private final long rowWork;

  RowPanels(Engine engine, RowMatrix rows, RowLoops loops) {
    this.engine = engine;
    this.rows = rows;
    this.loops = loops;
    partials = new Partials(engine);
    panels = new Matrix[engine.threads()];
    int width = Math.max(1, rows.columns());
    panelRows =
        Math.max(PANEL_ENTRIES / width, Math.max(1, Math.min(MIN_PANEL_ROWS, (1 << 22) / width)));
    rowWork = rows.entries() / Math.max(1, rows.rows()) + 1;
  }

  void gather(int @Nullable [] batch, int first, double @Nullable [] factors, Matrix out) {
    int step = (int) Math.max(1, RowLoops.CALL_WORK / Math.max(1, rows.columns()));
    for (int done = 0; done < out.rows(); done += step) {
      int count = Math.min(step, out.rows() - done);
      loops.gather(
          batch, first + done, factors, count == out.rows() ? out : out.rowRange(done, count));
    }
  }

  void multiply(Matrix u, int @Nullable [] batch, int first, Matrix out) {
    int step = rows.isSparse() ? rowsPerTask(u.columns()) : panelRows;
    engine.parallel(
        (out.rows() + step - 1) / step,
        (task, worker) -> {
          int top = task * step;
          Matrix target = out.rowRange(top, Math.min(step, out.rows() - top));
          if (rows.isSparse()) {
            loops.sparseMultiply(batch, first + top, u, target);
          } else {
            target.gemm(1, panel(batch, first + top, target.rows(), worker), false, u, false, 0);
          }
        });
  }

  void addTransposed(Matrix z, int @Nullable [] batch, int first, Matrix out) {
    if (rows.isSparse()) {
      addSparseTransposed(z, batch, first, out);
      return;
    }
    partials.add(
        z.rows() / (2 * panelRows),
        z.rows(),
        out,
        (from, to, sum, worker) -> {
          for (int top = from; top < to; top += panelRows) {
            int count = Math.min(panelRows, to - top);
            sum.gemm(
                1,
                panel(batch, first + top, count, worker),
                true,
                z.rowRange(top, count),
                false,
                1);
          }
        });
  }

  /** Each thread sums a range of columns in row order, so their number changes no bit. */
  private void addSparseTransposed(Matrix z, int @Nullable [] batch, int first, Matrix out) {
    int step = rowsPerTask(z.columns());
    int parts = Math.min(engine.threads(), 1 + z.rows() / step);
    engine.parallel(
        parts,
        (part, worker) -> {
          int low = Sweeper.edge(out.rows(), parts, part);
          int high = Sweeper.edge(out.rows(), parts, part + 1);
          for (int top = 0; top < z.rows(); top += step) {
            Matrix some = z.rowRange(top, Math.min(step, z.rows() - top));
            loops.sparseAddTransposed(batch, first + top, some, low, high, out);
          }
        });
  }

  private int rowsPerTask(int width) {
    return (int) Math.max(1, TASK_WORK / (rowWork * Math.max(1, width)));
  }

  private Matrix panel(int @Nullable [] batch, int first, int count, int worker) {
    Matrix panel = panels[worker];
    if (panel == null || panel.rows() < count) {
      if (panel != null) {
        panel.close();
      }
      panel = engine.matrix(count, rows.columns());
      panels[worker] = panel;
    }
    Matrix part = panel.rowRange(0, count);
    gather(batch, first, null, part);
    return part;
  }
}
