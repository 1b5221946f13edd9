package org.unsaddle.linalg.internal.rows;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * The unchecked loops over part of a batch, portable or native, on the calling thread. The caller
 * has acquired the rows, and passes no empty range.
 */
interface RowLoops {
  /** A native call holds up the collector, so none should cover more entries than this. */
  long CALL_WORK = 1 << 21;

  /**
   * Runs positions {@code from} up to {@code to} of a pass, and returns the sum of their losses.
   *
   * @param sum has the sum of c a added to it, with a's entries as stored; then the sum of c, if
   *     the pass has an intercept
   */
  double sweep(RowPass pass, int from, int to, double[] sum, int worker);

  /** As {@link #sweep}, but writes each c to its position in {@code coefficients}. */
  double coefficients(RowPass pass, int from, int to, double[] coefficients, int worker);

  /**
   * Adds c a to {@code sum} for sparse rows, in the columns from {@code low} up to {@code high}.
   */
  void scatter(
      RowPass pass,
      int from,
      int to,
      double[] coefficients,
      int low,
      int high,
      double[] sum,
      int worker);

  /** Fills {@code out} with the rows from position {@code first} on, each times its factor. */
  void gather(int @Nullable [] batch, int first, double @Nullable [] factors, Matrix out);

  /** Sets {@code out} to the sparse rows from position {@code first} on, times {@code u}. */
  void sparseMultiply(int @Nullable [] batch, int first, Matrix u, Matrix out);

  /** Adds A' z to the rows of {@code out} from {@code low} up to {@code high}, for sparse A. */
  void sparseAddTransposed(
      int @Nullable [] batch, int first, Matrix z, int low, int high, Matrix out);

  /** Returns whether {@link #addGram} takes dense rows, and beats dsyrk on them. */
  boolean hasDenseGram();

  /**
   * Adds the weighted a a' of the first {@code count} listed rows, with entries as stored, to the
   * lower triangle of {@code out}, in its rows from {@code low} up to {@code high}. No entry's bits
   * depend on that range.
   *
   * @param scratch from {@link #gramScratch}
   */
  void addGram(
      int[] batch,
      double @Nullable [] weights,
      int count,
      int low,
      int high,
      Matrix out,
      Memory scratch);

  /** Returns new scratch space for one thread's calls of {@link #addGram}. */
  Memory gramScratch();
}
