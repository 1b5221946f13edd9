package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.lasso.ColumnQuadratic;
import org.unsaddle.model.internal.lasso.Columns;
import org.unsaddle.model.internal.lasso.CoordinateDescent;
import org.unsaddle.model.internal.lasso.GramQuadratic;
import org.unsaddle.model.internal.lasso.Quadratic;
import org.unsaddle.model.internal.lasso.WorkingSets;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.Traits;

/**
 * Newton's subproblem for a convex linear model under an L1 term. It is solved on a working set:
 * the columns with a weight, and those whose slope is steep enough to earn one.
 *
 * <p>Few columns are all taken, as a Gram matrix. Many dense ones get the Gram matrix of a set that
 * at most doubles from step to step, and many sparse ones are read from a copy by columns. A Gram
 * matrix is kept for as long as it serves, which under the squared loss is for good.
 */
final class WorkingSetNewton implements ProximalNewton {
  /** All columns are taken if their Gram matrix costs no more than so many scattered passes. */
  private static final int CHEAP_GRAM = 20;

  private static final double NEGLIGIBLE_COST = 2e6;

  /** A matrix still serves if the fall that it predicts is below this share of the last one. */
  private static final double BRISK = 0.1;

  /** The first matrix takes so many rows for each column, and each later one twice as many. */
  private static final int ROWS_PER_COLUMN = 16;

  private final Design design;
  private final RowCurvatures curvatures;
  private final boolean quadratic;
  private final double l1;
  private final double l2;
  private final LongConsumer work;
  private final int n;
  private final int d;
  private @Nullable Quadratic kept;
  private @Nullable Columns byColumns;
  private double rowsPerColumn = ROWS_PER_COLUMN;
  private double lastFall;

  /**
   * For the term l1·‖w‖₁ + (l2/2)·‖w‖². A {@code quadratic} loss has the same Hessian everywhere.
   */
  WorkingSetNewton(
      Design design,
      RowCurvatures curvatures,
      boolean quadratic,
      double l1,
      double l2,
      LongConsumer work) {
    this.design = design;
    this.curvatures = curvatures;
    this.quadratic = quadratic;
    this.l1 = l1;
    this.l2 = l2;
    this.work = work;
    n = design.rows().rows();
    d = design.rows().columns();
  }

  /** Sweeps over columns run on one thread, and passes over the rows on all. */
  @Override
  public boolean isCostly() {
    return design.rows().isSparse() && !takesAllColumns();
  }

  private boolean takesAllColumns() {
    double affordable = CHEAP_GRAM * Traits.SCATTERED * design.rows().entries() + NEGLIGIBLE_COST;
    double factor = Math.pow(d, 3) / 3 * Traits.blocked(design.engine());
    return d <= Grams.LARGEST && design.gramCost(n) + factor <= affordable;
  }

  @Override
  public double minimise(
      double[] x, double[] smoothGradient, double damping, double tolerance, double[] target) {
    double[] gradient = smoothGradient.clone();
    new Ridge(design.engine(), l2, d).addProduct(x, gradient);
    int[] needed = WorkingSets.needed(x, gradient, d, l1);
    boolean cheap = !quadratic && design.gramCost(n) <= NEGLIGIBLE_COST;
    if (kept != null
        && !cheap
        && (quadratic || damping == 0)
        && Grams.contains(kept.columns(), needed)) {
      double fall = solve(kept, x, gradient, tolerance, target);
      if (quadratic || fall <= BRISK * lastFall) {
        lastFall = fall;
        return fall;
      }
    }
    kept = null;
    int[] columns = gramColumns(x, gradient, needed);
    Quadratic model;
    if (columns != null) {
      model = formed(columns, weightsAt(x, damping), cheap);
      kept = model;
    } else if (Columns.fit(design.rows())) {
      model = unformed(needed, weightsAt(x, damping));
    } else {
      return Double.NaN;
    }
    lastFall = solve(model, x, gradient, tolerance, target);
    return lastFall;
  }

  private double solve(
      Quadratic model, double[] x, double[] gradient, double tolerance, double[] target) {
    Vectors.copy(x, target);
    return new CoordinateDescent(model, l1, work).minimise(target, gradient, tolerance);
  }

  /** The columns of a Gram matrix, or null if none is worth forming. */
  private int @Nullable [] gramColumns(double[] x, double[] gradient, int[] needed) {
    if (takesAllColumns()) {
      return IntStream.range(0, d).toArray();
    }
    int size = WorkingSets.nextSize(x, needed, d);
    if (design.rows().isSparse() || size > Grams.LARGEST) {
      return null;
    }
    if (design.grams().formsWhole(size)) {
      return IntStream.range(0, d).toArray();
    }
    return WorkingSets.steepest(x, gradient, d, size);
  }

  private double[] weightsAt(double[] x, double damping) {
    double[] weights = curvatures.take(x);
    double added = quadratic || damping == 0 ? 0 : damping * Starts.magnitude(weights);
    for (int i = 0; i < n; i++) {
      weights[i] = (weights[i] + added) / n;
    }
    return weights;
  }

  private Quadratic formed(int[] columns, double[] weights, boolean cheap) {
    double wanted = rowsPerColumn * Math.max(WorkingSets.FIRST_SIZE, columns.length);
    rowsPerColumn *= 2;
    WeightedRows all = new WeightedRows(null, weights, n);
    WeightedRows rows = quadratic || cheap || wanted >= n ? all : all.thinned((int) wanted, 0.5);
    int[] unknowns = Arrays.copyOf(columns, columns.length + design.dimension() - d);
    Arrays.fill(unknowns, columns.length, unknowns.length, d);
    work.accept(rows.count());
    try (Matrix gram = design.grams().of(unknowns, rows)) {
      if (rows.count() < n) {
        double[] diagonal = design.gramDiagonal(weights, null, n);
        for (int i = 0; i < columns.length; i++) {
          // The sample may have missed the few rows that hold a column.
          double seen = gram.get(i, i);
          gram.set(i, i, seen < diagonal[columns[i]] / 2 ? diagonal[columns[i]] : seen);
        }
      }
      return new GramQuadratic(design.engine(), columns, gram, l2 + design.ridge().l2());
    }
  }

  private Quadratic unformed(int[] columns, double[] weights) {
    if (byColumns == null) {
      work.accept(n);
      byColumns = new Columns(design.engine(), design.rows());
    }
    return new ColumnQuadratic(
        design.engine(), byColumns, columns, weights, design.intercept(), l2 + design.ridge().l2());
  }
}
