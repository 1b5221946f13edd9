package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowPass;
import org.unsaddle.linalg.internal.rows.RowPass.Kind;
import org.unsaddle.linalg.internal.rows.Sweeper;

/**
 * Fused passes for a linear model with a built-in loss. Each reads a row once, allocates nothing,
 * and returns the <b>mean</b> over the batch, with no penalty. For one thread at a time.
 *
 * <p>A point holds the weights, then the intercept if there is one. A batch is {@code count} row
 * numbers, repeats allowed; null stands for the first {@code count} rows. Outputs are overwritten.
 */
public final class LinearKernels {
  private final Sweeper sweeper;
  private final RowPass pass = new RowPass();
  private final int rows;
  private final int dimension;

  /** The labels, one per row, are not copied. */
  public LinearKernels(
      RowKernels kernels, LinearLoss loss, double scale, double[] labels, boolean intercept) {
    RowMatrix matrix = kernels.rows();
    sweeper = kernels.sweeper();
    rows = matrix.rows();
    dimension = matrix.columns() + (intercept ? 1 : 0);
    Checks.atLeast("labels", labels, rows);
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException("The scale must be positive, not " + scale + ".");
    }
    pass.loss = loss;
    pass.scale = scale;
    pass.labels = labels;
    pass.intercept = intercept;
  }

  /** Returns the mean loss. */
  public double value(double[] x, int @Nullable [] batch, int count) {
    start(Kind.VALUE, x, batch, count);
    return sweeper.run(pass, 1, RowPass.NONE) / count;
  }

  /** Returns the mean loss, and writes its gradient. */
  public double gradient(double[] x, int @Nullable [] batch, int count, double[] out) {
    start(Kind.GRADIENT, x, batch, count);
    return mean(out);
  }

  /** As {@link #gradient} over all rows, and in the same pass their {@link #curvatures}. */
  public double gradientAndCurvatures(double[] x, double[] weights, double[] out) {
    start(Kind.GRADIENT_AND_CURVATURES, x, null, rows);
    perRow("weights", weights, rows);
    return mean(out);
  }

  /** Writes the gradient at {@code x} less that at {@code anchor}. */
  public void gradientDifference(
      double[] x, double[] anchor, int @Nullable [] batch, int count, double[] out) {
    start(Kind.DIFFERENCE, x, batch, count);
    second("anchor", anchor);
    mean(out);
  }

  /** Writes the Hessian at {@code x} times {@code v}. */
  public void hessianProduct(
      double[] x, double[] v, int @Nullable [] batch, int count, double[] out) {
    start(Kind.HESSIAN, x, batch, count);
    second("v", v);
    mean(out);
  }

  /** Writes each loss's second derivative, by position in the batch. */
  public void curvatures(double[] x, int @Nullable [] batch, int count, double[] weights) {
    start(Kind.CURVATURES, x, batch, count);
    perRow("weights", weights, count);
    sweeper.run(pass, 1, RowPass.NONE);
  }

  /** Writes the Hessian times {@code v}, given the {@link #curvatures} of the same batch. */
  public void weightedProduct(
      double[] weights, double[] v, int @Nullable [] batch, int count, double[] out) {
    start(Kind.WEIGHTED, v, batch, count);
    perRow("weights", weights, count);
    mean(out);
  }

  private void start(Kind kind, double[] x, int @Nullable [] batch, int count) {
    Checks.atLeast("x", x, dimension);
    Checks.batch(batch, count, rows);
    if (count == 0) {
      throw new IllegalArgumentException("A batch needs at least one row.");
    }
    pass.over(kind, batch, count).x = x;
  }

  private void second(String name, double[] vector) {
    Checks.atLeast(name, vector, dimension);
    pass.second = vector;
  }

  private void perRow(String name, double[] values, int needed) {
    Checks.atLeast(name, values, needed);
    Checks.distinct(values, pass.x);
    pass.perRow = values;
  }

  private double mean(double[] out) {
    Checks.atLeast("out", out, dimension);
    Checks.distinct(out, pass.x);
    Checks.distinct(out, pass.second);
    Checks.distinct(out, pass.perRow);
    return sweeper.run(pass, 1.0 / pass.count, out) / pass.count;
  }
}
