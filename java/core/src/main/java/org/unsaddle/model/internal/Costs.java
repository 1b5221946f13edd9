package org.unsaddle.model.internal;

import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.internal.Traits;

/** Rough nanoseconds of work on rows, in the units of {@link Traits}. */
public final class Costs {
  private static final double PER_ROW = 10;

  private Costs() {}

  /** The mean number of stored entries in a row. */
  public static double rowEntries(RowMatrix rows) {
    return Math.max(1, (double) rows.entries() / Math.max(1, rows.rows()));
  }

  /** One row of a fused pass: a product with it, and a multiple of it added up. */
  public static double fusedRow(Engine engine, RowMatrix rows) {
    boolean fused = engine.backend() == Backend.NATIVE;
    double streamed = fused ? Math.max(0.6, rows.type().bytes() / 4.0) : 4;
    double entry = rows.isSparse() ? 2 * Traits.SCATTERED : streamed * Traits.STREAMED;
    return PER_ROW + entry * rowEntries(rows);
  }

  /** One row of a product with a matrix of {@code width} columns. */
  public static double thinRow(Engine engine, RowMatrix rows, int width) {
    double entry =
        rows.isSparse()
            ? 2 * Traits.SCATTERED + width * Traits.STREAMED
            : Traits.STREAMED + Math.max(width, 8) * Traits.blocked(engine);
    return PER_ROW + entry * rowEntries(rows);
  }

  /** One row of a Gram matrix. */
  public static double gramRow(Engine engine, RowMatrix rows) {
    double entries = rowEntries(rows);
    double product = rows.isSparse() ? Traits.SCATTERED : Traits.blocked(engine);
    return PER_ROW + entries * (Traits.SCATTERED + entries / 2 * product);
  }

  /** The smallest batch whose rows cost as much as the work on {@code dimension} unknowns. */
  public static int smallestBatch(int dimension, double rowCost, long rows) {
    return (int) Math.max(1, Math.min(rows, dimension * Traits.STREAMED / rowCost));
  }
}
