package org.unsaddle.linalg.internal.rows;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * Forms weighted Gram matrices of acquired rows. Threads share a small one by parts of the batch,
 * and a large one by bands of the result.
 */
final class Gram {
  private static final int SMALL = 256;

  /** Multiply-adds below which a task is not worth handing to another thread. */
  private static final long TASK_WORK = 1 << 20;

  /** Rows per call. The native kernel takes 256 at a time, or 512 in integers. */
  private static final int CALL_ROWS = 512;

  private static final int PANEL_ENTRIES = 1 << 20;

  /** Above this share of non-zeros, a dense product is quicker than visiting every pair. */
  private static final double DENSE_ENOUGH = 0.3;

  private final Engine engine;
  private final RowMatrix rows;
  private final RowLoops loops;
  private final Partials partials;
  private final boolean direct;
  private final long rowWork;

  Gram(Engine engine, RowMatrix rows, RowLoops loops) {
    this.engine = engine;
    this.rows = rows;
    this.loops = loops;
    partials = new Partials(engine);
    long entries = rows.entries() / Math.max(1, rows.rows());
    direct = rows.isSparse() ? entries < DENSE_ENOUGH * rows.columns() : loops.hasDenseGram();
    long width = direct ? entries : rows.columns();
    rowWork = (width + 4) * (width + 4) / 2 * (direct && rows.isSparse() ? 16 : 1);
  }

  /** Adds to the lower triangle of {@code out}, which holds zeros. */
  void form(double @Nullable [] weights, int @Nullable [] batch, int count, Matrix out) {
    long tasks = (long) ((double) count * rowWork / TASK_WORK);
    long wanted = out.rows() < SMALL ? tasks : 1;
    boolean banded = Partials.parts(wanted, out) == 1 && engine.threads() > 1;
    int bands =
        banded
            ? (int) Math.max(1, Math.min(Math.min(tasks, out.rows() / 16), 2L * engine.threads()))
            : 1;
    partials.add(
        wanted,
        count,
        out,
        (from, to, sum, worker) -> {
          if (direct) {
            engine.parallel(
                bands,
                (band, inner) ->
                    addBand(
                        new Picker(weights, batch, from, to, 0),
                        edge(bands, band),
                        edge(bands, band + 1),
                        sum));
          } else {
            addPanels(new Picker(weights, batch, from, to, 1), sum);
            addPanels(new Picker(weights, batch, from, to, -1), sum);
          }
        });
    if (direct && rows.divisor() != 1) {
      engine.parallel(
          bands,
          (band, worker) -> {
            int high = edge(bands, band + 1);
            int low = Math.min(high, edge(bands, band));
            out.block(low, 0, high - low, high).scale(1 / (rows.divisor() * rows.divisor()));
          });
    }
  }

  /** Bands of equal area, in whole register tiles. */
  private int edge(int bands, int band) {
    int d = rows.columns();
    return band == bands ? d : (int) (d * Math.sqrt((double) band / bands) + 4) & -8;
  }

  private void addBand(Picker picker, int low, int high, Matrix sum) {
    if (low >= high) {
      return;
    }
    try (Memory scratch = loops.gramScratch()) {
      for (int size = picker.next(CALL_ROWS); size > 0; size = picker.next(CALL_ROWS)) {
        double[] weights = picker.weights == null ? null : picker.pickedWeights;
        // Narrower calls keep a wide matrix from holding up the collector.
        int step = rows.isSparse() ? high - low : Math.max(64, (1 << 19) / high & -8);
        for (int top = low; top < high; top += step) {
          loops.addGram(
              picker.picked, weights, size, top, Math.min(high, top + step), sum, scratch);
        }
      }
    }
  }

  /** Adds the rows whose weights have one sign, as the product of a panel scaled by their roots. */
  private void addPanels(Picker picker, Matrix sum) {
    int height = Math.max(64, Math.min(CALL_ROWS, PANEL_ENTRIES / rows.columns()));
    int size = picker.next(height);
    if (size == 0) {
      return;
    }
    try (Matrix panel = engine.matrix(size, rows.columns())) {
      for (; size > 0; size = picker.next(height)) {
        double[] roots = picker.pickedWeights;
        for (int i = 0; i < size; i++) {
          roots[i] = Math.sqrt(Math.abs(roots[i]));
        }
        Matrix part = panel.rowRange(0, size);
        int parts = Math.min(engine.threads(), 1 + size / 64);
        engine.parallel(
            parts,
            (share, worker) -> {
              int top = Sweeper.edge(part.rows(), parts, share);
              int end = Sweeper.edge(part.rows(), parts, share + 1);
              loops.gather(picker.picked, top, roots, part.rowRange(top, end - top));
            });
        sum.syrk(picker.sign, part, true, 1);
      }
    }
  }

  /** Walks part of a batch, and lists the rows whose weights are not zero. */
  private static final class Picker {
    final int[] picked = new int[CALL_ROWS];
    final double[] pickedWeights = new double[CALL_ROWS];
    final double @Nullable [] weights;

    /** The sign of the weights to take, with NaN as positive; 0 for both. */
    final int sign;

    private final int @Nullable [] batch;
    private final int end;
    private int position;

    Picker(double @Nullable [] weights, int @Nullable [] batch, int from, int to, int sign) {
      this.weights = weights;
      this.batch = batch;
      this.sign = sign;
      position = from;
      end = to;
    }

    int next(int most) {
      int size = 0;
      for (; position < end && size < most; position++) {
        double weight = weights == null ? 1 : weights[position];
        if (weight != 0 && (sign == 0 || weight < 0 == sign < 0)) {
          picked[size] = batch == null ? position : batch[position];
          pickedWeights[size++] = weight;
        }
      }
      return size;
    }
  }
}
