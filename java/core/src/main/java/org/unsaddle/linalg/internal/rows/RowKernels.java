package org.unsaddle.linalg.internal.rows;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowPass.Kind;

/**
 * Checked products with the rows A of a {@link RowMatrix}. For one thread at a time, but for {@link
 * #gather}.
 *
 * <p>A batch is {@code count} row numbers, repeats allowed; null stands for the first {@code count}
 * rows. Arrays with one entry per row go by position in the batch. With {@code intercept}, A has
 * one more column, of ones. Results are <b>sums</b>, and overwrite their outputs.
 */
public final class RowKernels {
  private final Engine engine;
  private final RowMatrix rows;
  private final Sweeper sweeper;
  private final RowPanels panels;
  private final Gram gram;
  private final RowPass pass = new RowPass();

  /** Holds scratch space, so keep it between calls. */
  public RowKernels(Engine engine, RowMatrix rows) {
    engine.arena().requireOpen();
    this.engine = engine;
    this.rows = rows;
    rows.addTo(engine.files());
    RowLoops loops =
        engine.backend() == Backend.NATIVE
            ? new NativeLoops(rows, engine.isa())
            : new PortableLoops(rows, engine.threads());
    sweeper = new Sweeper(engine, rows, loops);
    panels = new RowPanels(engine, rows, loops);
    gram = new Gram(engine, rows, loops);
  }

  /** Returns the rows. */
  public RowMatrix rows() {
    return rows;
  }

  /** Returns what runs a pass over the rows, for a model's fused kernels. */
  public Sweeper sweeper() {
    return sweeper;
  }

  /** Writes A x. */
  public void multiply(
      double[] x, boolean intercept, int @Nullable [] batch, int count, double[] out) {
    start(Kind.MARGINS, out, intercept, batch, count);
    point(x, out);
    sweeper.run(pass, 1, RowPass.NONE);
  }

  /** Writes A' c. */
  public void multiplyTransposed(
      double[] c, boolean intercept, int @Nullable [] batch, int count, double[] out) {
    start(Kind.TRANSPOSED, c, intercept, batch, count);
    sum(out);
  }

  /** Writes A' diag(weights) A v, from one read of the rows. */
  public void weightedProduct(
      double[] weights,
      double[] v,
      boolean intercept,
      int @Nullable [] batch,
      int count,
      double[] out) {
    start(Kind.WEIGHTED, weights, intercept, batch, count);
    point(v, out);
    sum(out);
  }

  /** Writes the diagonal of A' diag(weights) A. */
  public void columnSquares(
      double[] weights, boolean intercept, int @Nullable [] batch, int count, double[] out) {
    start(Kind.SQUARES, weights, intercept, batch, count);
    sum(out);
  }

  /** Writes the mean of each column over all rows. */
  public void columnMeans(double[] out) {
    double[] ones = new double[rows.rows()];
    Arrays.fill(ones, 1);
    multiplyTransposed(ones, false, null, ones.length, out);
    for (int j = 0; j < rows.columns(); j++) {
      out[j] /= ones.length;
    }
  }

  /**
   * Writes the lower triangle of A' diag(weights) A, and zeros above it. A sparse row costs the
   * square of its non-zeros.
   *
   * @param weights of either sign; null for ones
   */
  public void gram(
      double @Nullable [] weights,
      boolean intercept,
      int @Nullable [] batch,
      int count,
      Matrix out) {
    out.zero();
    addGram(weights, intercept, batch, count, out);
  }

  /** The same in a new matrix, which the caller closes. */
  public Matrix gram(
      double @Nullable [] weights, boolean intercept, int @Nullable [] batch, int count) {
    Matrix out = engine.matrix(width(intercept), width(intercept));
    addGram(weights, intercept, batch, count, out);
    return out;
  }

  private void addGram(
      double @Nullable [] weights,
      boolean intercept,
      int @Nullable [] batch,
      int count,
      Matrix out) {
    Checks.batch(batch, count, rows.rows());
    if (weights != null) {
      Checks.atLeast("weights", weights, count);
    }
    out.requireShape("out", width(intercept), width(intercept));
    out.requireOn(engine.arena());
    int d = rows.columns();
    rows.acquire();
    try {
      if (d > 0) {
        gram.form(weights, batch, count, out.block(0, 0, d, d));
      }
    } finally {
      rows.release();
    }
    if (intercept) {
      double[] c = weights;
      if (c == null) {
        c = new double[count];
        Arrays.fill(c, 1);
      }
      double[] last = new double[d + 1];
      multiplyTransposed(c, true, batch, count, last);
      out.writeRow(d, last, 0);
    }
  }

  /** Writes A U for a thin U. The batch has as many rows as {@code out}, from position first on. */
  public void multiply(Matrix u, int @Nullable [] batch, int first, Matrix out) {
    checkThin(u, batch, first, out);
    rows.acquire();
    try {
      panels.multiply(u, batch, first, out);
    } finally {
      rows.release();
    }
  }

  /**
   * Sets {@code out} to A' Z + beta out. The batch has as many rows as Z, from position first on.
   */
  public void multiplyTransposed(
      Matrix z, int @Nullable [] batch, int first, double beta, Matrix out) {
    checkThin(out, batch, first, z);
    if (beta != 1) {
      out.scale(beta);
    }
    rows.acquire();
    try {
      panels.addTransposed(z, batch, first, out);
    } finally {
      rows.release();
    }
  }

  /**
   * Fills {@code out} with the batch's rows from position {@code first} on. It runs on the calling
   * thread, and tasks may call it at once.
   */
  public void gather(int @Nullable [] batch, int first, Matrix out) {
    Checks.batch(batch, first, out.rows(), rows.rows());
    out.requireShape("out", out.rows(), rows.columns());
    out.requireOn(engine.arena());
    rows.acquire();
    try {
      panels.gather(batch, first, null, out);
    } finally {
      rows.release();
    }
  }

  private void checkThin(Matrix byColumn, int @Nullable [] batch, int first, Matrix byRow) {
    Checks.batch(batch, first, byRow.rows(), rows.rows());
    byColumn.requireShape("The factor", rows.columns(), byRow.columns());
    Checks.distinct(byColumn, byRow);
    byColumn.requireOn(engine.arena());
    byRow.requireOn(engine.arena());
  }

  private void start(
      Kind kind, double[] perRow, boolean intercept, int @Nullable [] batch, int count) {
    Checks.batch(batch, count, rows.rows());
    Checks.atLeast("The array with an entry per row", perRow, count);
    pass.over(kind, batch, count).perRow = perRow;
    pass.intercept = intercept;
  }

  private void point(double[] x, double[] out) {
    Checks.atLeast("x", x, width(pass.intercept));
    Checks.distinct(out, x);
    pass.x = x;
  }

  private void sum(double[] out) {
    Checks.atLeast("out", out, width(pass.intercept));
    Checks.distinct(out, pass.perRow);
    sweeper.run(pass, 1, out);
  }

  private int width(boolean intercept) {
    return rows.columns() + (intercept ? 1 : 0);
  }
}
