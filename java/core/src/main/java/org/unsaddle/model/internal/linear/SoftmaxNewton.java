package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.lasso.ReducedQuadratic;
import org.unsaddle.model.internal.lasso.WorkingSets;
import org.unsaddle.problem.internal.ProximalNewton;

/**
 * Newton's subproblem for softmax regression under an L1 term. The Hessian of a working set is
 * formed from a sample that favours rows in doubt, and kept for as long as it serves.
 */
final class SoftmaxNewton implements ProximalNewton {
  /** A matrix may cost so many passes. Beyond that, quasi-Newton steps are the quicker. */
  private static final double MOST_PASSES = 200;

  private static final double NEGLIGIBLE_COST = 2e7;

  /** A matrix still serves if the fall that it predicts is below this share of the last one. */
  private static final double BRISK = 0.3;

  private static final int ROWS_PER_UNKNOWN = 8;

  private final Design design;
  private final SoftmaxLayout layout;
  private final Function<double[], SoftmaxHessian> hessians;
  private final double passCost;
  private final double l1;
  private final double l2;
  private final LongConsumer work;
  private @Nullable ReducedQuadratic kept;
  private double lastFall;

  /** For the term l1·‖w‖₁ + (l2/2)·‖w‖², with the {@code hessians} of all rows at any point. */
  SoftmaxNewton(
      Design design,
      SoftmaxLayout layout,
      Function<double[], SoftmaxHessian> hessians,
      double passCost,
      double l1,
      double l2,
      LongConsumer work) {
    this.design = design;
    this.layout = layout;
    this.hessians = hessians;
    this.passCost = passCost;
    this.l1 = l1;
    this.l2 = l2;
    this.work = work;
  }

  @Override
  public double minimise(
      double[] x, double[] smoothGradient, double damping, double tolerance, double[] target) {
    int count = layout.weights();
    double[] gradient = smoothGradient.clone();
    new Ridge(design.engine(), l2, count).addProduct(x, gradient);
    int[] needed = WorkingSets.needed(x, gradient, count, l1);
    if (kept != null && damping == 0 && Grams.contains(kept.columns(), needed)) {
      Vectors.copy(x, target);
      double fall = kept.minimise(target, gradient, l1, tolerance, work);
      if (fall <= BRISK * lastFall) {
        lastFall = fall;
        return fall;
      }
    }
    kept = null;
    int size = WorkingSets.nextSize(x, needed, count);
    int order = size + layout.dimension() - count;
    double rowCost = SoftmaxParts.cost(design.engine(), order, 1);
    double wanted = Math.max(ROWS_PER_UNKNOWN * order, (passCost + NEGLIGIBLE_COST) / rowCost);
    int rows = (int) Math.min(design.rows().rows(), wanted);
    if (order > Grams.LARGEST || rows * rowCost > MOST_PASSES * passCost + NEGLIGIBLE_COST) {
      return Double.NaN;
    }
    work.accept(rows);
    kept = formed(x, WorkingSets.steepest(x, gradient, count, size), rows, damping);
    Vectors.copy(x, target);
    lastFall = kept == null ? Double.NaN : kept.minimise(target, gradient, l1, tolerance, work);
    return lastFall;
  }

  private @Nullable ReducedQuadratic formed(double[] x, int[] unknowns, int most, double damping) {
    SoftmaxHessian exact = hessians.apply(x);
    double[] p = damped(exact.probabilities(), damping);
    WeightedRows rows = sample(p, most);
    if (rows.count() == 0) {
      return null;
    }
    double ridge = design.ridge().l2();
    try (Matrix hessian = new SoftmaxParts(design, layout, unknowns).form(p, rows)) {
      if (most < design.rows().rows()) {
        double[] diagonal = exact.diagonal();
        for (int i = 0; i < unknowns.length; i++) {
          // The sample may have missed the few rows that hold a column.
          double whole = diagonal[unknowns[i]] - ridge;
          hessian.set(i, i, hessian.get(i, i) < whole / 2 ? whole : hessian.get(i, i));
        }
      }
      return ReducedQuadratic.of(design.engine(), unknowns, hessian, l2 + ridge);
    }
  }

  /** Mixing in equal chances gives every row about this share of the mean curvature. */
  private double[] damped(double[] p, double damping) {
    if (damping == 0) {
      return p;
    }
    double share = Math.min(1, damping * Starts.magnitude(doubts(p)));
    return Arrays.stream(p)
        .map(chance -> chance + share * (1.0 / layout.classes() - chance))
        .toArray();
  }

  /** At most so many rows, with weights that stand for the mean over all. */
  private WeightedRows sample(double[] p, int most) {
    int n = design.rows().rows();
    double[] weights = new double[n];
    if (most == n) {
      Arrays.fill(weights, 1.0 / n);
      return new WeightedRows(null, weights, n);
    }
    double[] doubts = doubts(p);
    WeightedRows some = new WeightedRows(null, doubts, n).thinned(most, 0.5);
    for (int k = 0; k < some.count(); k++) {
      weights[k] = some.weights()[k] / doubts[some.row(k)] / n;
    }
    return new WeightedRows(some.batch(), weights, some.count());
  }

  /** The trace of each row's diag(p) − ppᵀ. */
  private double[] doubts(double[] p) {
    double[] doubts = new double[design.rows().rows()];
    for (int i = 0, at = 0; i < doubts.length; i++) {
      for (int c = 0; c < layout.classes(); c++, at++) {
        doubts[i] += p[at] * (1 - p[at]);
      }
    }
    return doubts;
  }
}
