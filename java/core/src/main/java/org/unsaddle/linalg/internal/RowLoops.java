package org.unsaddle.linalg.internal;

/** The unchecked loops over a range of a batch: portable or native. */
interface RowLoops {
  /**
   * Runs positions {@code from} to {@code to} of a pass, and returns the sum of their losses.
   *
   * @param sum receives the sum of c a, added to what it holds, with entries of a as stored; then
   *     the sum of c if the pass has an intercept
   */
  double sweep(Pass pass, int from, int to, double[] sum, int worker);

  /** As {@link #sweep}, but writes each c to its position in {@code coefficients}. */
  double coefficients(Pass pass, int from, int to, double[] coefficients, int worker);

  /**
   * Adds c a to {@code sum} for sparse rows, in the columns from {@code low} up to {@code high}.
   */
  void scatter(
      Pass pass,
      int from,
      int to,
      double[] coefficients,
      int low,
      int high,
      double[] sum,
      int worker);
}
