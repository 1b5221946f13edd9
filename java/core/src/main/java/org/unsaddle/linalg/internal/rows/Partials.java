package org.unsaddle.linalg.internal.rows;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Loops;
import org.unsaddle.linalg.internal.dense.Matrix;

/**
 * Sums a matrix over a batch in parallel. The batch is cut by its size alone, each part has a
 * matrix of its own, and these are added in order.
 */
final class Partials {
  private static final int MAX_PARTS = 32;

  /** The most entries in all the parts' matrices together. */
  private static final int MAX_ENTRIES = 1 << 20;

  private final Engine engine;
  private final @Nullable Matrix[] sums = new Matrix[MAX_PARTS];

  /** Adds to {@code sum} the terms of the positions from {@code from} up to {@code to}. */
  interface Part {
    void add(int from, int to, Matrix sum, int worker);
  }

  Partials(Engine engine) {
    this.engine = engine;
  }

  /** Returns how many parts {@link #add} will use. */
  static int parts(long wanted, Matrix out) {
    long affordable = MAX_ENTRIES / Math.max(1, out.rows() * out.columns());
    return Integer.highestOneBit(
        (int) Math.max(1, Math.min(Math.min(wanted, affordable), MAX_PARTS)));
  }

  /** Adds the terms of {@code count} positions to {@code out}, in at most {@code wanted} parts. */
  void add(long wanted, int count, Matrix out, Part terms) {
    int parts = parts(wanted, out);
    engine.parallel(
        parts,
        (part, worker) -> {
          Matrix sum = part == 0 ? out : sum(part, out);
          if (part > 0) {
            sum.zero();
          }
          terms.add(
              Sweeper.edge(count, parts, part), Sweeper.edge(count, parts, part + 1), sum, worker);
        });
    if (parts == 1) {
      return;
    }
    int size = out.rows() * out.columns();
    double[] total = new double[size];
    double[] term = new double[size];
    out.read(total);
    for (int part = 1; part < parts; part++) {
      sum(part, out).read(term);
      Loops.add(term, total, 0, size);
    }
    out.write(total);
  }

  private Matrix sum(int part, Matrix like) {
    Matrix sum = sums[part];
    if (sum == null || sum.rows() != like.rows() || sum.columns() != like.columns()) {
      if (sum != null) {
        sum.close();
      }
      sum = engine.matrix(like.rows(), like.columns());
      sums[part] = sum;
    }
    return sum;
  }
}
