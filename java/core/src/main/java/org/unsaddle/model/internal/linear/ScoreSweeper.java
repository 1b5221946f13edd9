package org.unsaddle.model.internal.linear;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.jni.ScoreBindings;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Costs;

/**
 * A pass of a linear model with one score for each class. It reads each row once: finds its scores,
 * lets a rule turn them into coefficients, and sums the coefficients times the row. The batch is
 * cut into chunks by its size alone, so the number of threads changes no bit.
 *
 * <p>Points and sums hold W, classes × columns by rows, then any intercepts.
 */
final class ScoreSweeper implements AutoCloseable {
  private static final int MOST_CHUNKS = 32;

  /** Multiply-adds below which a chunk is not worth handing to another thread. */
  private static final long CHUNK_WORK = 1 << 19;

  /** A chunk has a sum of its own, so it should read this many entries for each column. */
  private static final int ENTRIES_PER_COLUMN = 16;

  /** The most entries in all the chunks' sums. */
  private static final int SUM_ENTRIES = 1 << 25;

  /** What becomes of the scores of a block of rows. It is called from several threads. */
  interface Rule {
    /** Replaces them by coefficients, and returns the sum of the rows' losses. */
    double apply(int firstPosition, int count, double[] scores);
  }

  private final Engine engine;
  private final RowMatrix rows;
  private final int classes;
  private final boolean intercept;
  private final boolean transposed;
  private final int size;
  private final Matrix weights;
  private final double[] buffer;
  private final List<Matrix> sums = new ArrayList<>();
  private final @Nullable ScoreProducts[] products;

  ScoreSweeper(Engine engine, RowMatrix rows, int classes, boolean intercept) {
    this.engine = engine;
    this.rows = rows;
    this.classes = classes;
    this.intercept = intercept;
    transposed = ScoreProducts.isTransposed(engine, rows);
    weights = newMatrix();
    size = classes * rows.columns();
    buffer = new double[size];
    products = new ScoreProducts[engine.threads()];
  }

  /** Returns the mean loss at x, and writes to any {@code out} the mean of coefficients ⊗ row. */
  double run(double[] x, int @Nullable [] batch, int count, Rule rule, double @Nullable [] out) {
    load(x);
    int chunks = chunksFor(count);
    while (out != null && sums.size() < chunks) {
      sums.add(newMatrix());
    }
    // For each chunk: the sums of its coefficients by class, then of its losses.
    double[][] totals = new double[chunks][];
    rows.acquire();
    try {
      engine.parallel(
          chunks,
          (chunk, worker) -> {
            int from = (int) ((long) count * chunk / chunks);
            int to = (int) ((long) count * (chunk + 1) / chunks);
            Matrix sum = out == null ? null : sums.get(chunk);
            totals[chunk] = sweep(x, batch, from, to, rule, sum, productsOf(worker));
          });
    } finally {
      rows.release();
    }
    for (int chunk = 1; chunk < chunks; chunk++) {
      Vectors.axpy(1, totals[chunk], totals[0]);
    }
    if (out != null) {
      gather(chunks, out);
      System.arraycopy(totals[0], 0, out, size, intercept ? classes : 0);
      Vectors.scale(1.0 / count, out);
    }
    return totals[0][classes] / count;
  }

  private int chunksFor(int count) {
    double entries = count * Costs.rowEntries(rows);
    double worthwhile =
        entries
            * Math.min((double) classes / CHUNK_WORK, 1.0 / ENTRIES_PER_COLUMN / rows.columns());
    int most = Math.min(MOST_CHUNKS, SUM_ENTRIES / Math.max(1, size));
    return Integer.highestOneBit((int) Math.max(1, Math.min(most, worthwhile)));
  }

  private double[] sweep(
      double[] x,
      int @Nullable [] batch,
      int from,
      int to,
      Rule rule,
      @Nullable Matrix sum,
      ScoreProducts own) {
    double[] scores = new double[Math.min(to - from, ScoreBindings.MOST_ROWS) * classes];
    double[] totals = new double[classes + 1];
    if (sum != null) {
      sum.zero();
    }
    for (int first = from; first < to; ) {
      int count = Math.min(ScoreBindings.MOST_ROWS, to - first);
      own.multiply(weights, batch, first, count, scores);
      totals[classes] += applyRule(x, rule, first, count, scores, totals);
      if (sum != null) {
        own.addTransposed(scores, batch, first, count, sum);
      }
      first += count;
    }
    return totals;
  }

  private double applyRule(
      double[] x, Rule rule, int first, int count, double[] scores, double[] totals) {
    for (int at = 0; intercept && at < count * classes; at += classes) {
      for (int c = 0; c < classes; c++) {
        scores[at + c] += x[size + c];
      }
    }
    double loss = rule.apply(first, count, scores);
    for (int at = 0; intercept && at < count * classes; at += classes) {
      for (int c = 0; c < classes; c++) {
        totals[c] += scores[at + c];
      }
    }
    return loss;
  }

  private void load(double[] x) {
    if (transposed) {
      transpose(x, classes, rows.columns(), buffer);
    }
    weights.write(transposed ? buffer : x);
  }

  private void gather(int chunks, double[] out) {
    VectorKernels vectors = new VectorKernels(engine);
    sums.get(0).read(buffer);
    for (int chunk = 1; chunk < chunks; chunk++) {
      sums.get(chunk).read(out);
      vectors.add(1, out, buffer, 0, size);
    }
    if (transposed) {
      transpose(buffer, rows.columns(), classes, out);
    } else {
      Vectors.copy(buffer, out);
    }
  }

  private static void transpose(double[] from, int height, int width, double[] to) {
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        to[j * height + i] = from[i * width + j];
      }
    }
  }

  private Matrix newMatrix() {
    return transposed
        ? engine.matrix(rows.columns(), classes)
        : engine.matrix(classes, rows.columns());
  }

  private ScoreProducts productsOf(int worker) {
    ScoreProducts own = products[worker];
    if (own == null) {
      own = new ScoreProducts(engine, rows, classes);
      products[worker] = own;
    }
    return own;
  }

  @Override
  public void close() {
    weights.close();
    sums.forEach(Matrix::close);
    for (ScoreProducts own : products) {
      if (own != null) {
        own.close();
      }
    }
  }
}
