package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Traits;

/** Aᵀ diag(weights) A plus the penalty, with one weight for each row of a batch. */
final class LinearHessian implements Hessian {
  /** The share of the positive weight that a lower bound may leave out. */
  private static final double DROPPED_SHARE = 0.05;

  /** The same for a rough bound, which is tried if the floor misses by less than a factor. */
  private static final double ROUGH_SHARE = 0.3;

  private static final double NEAR_MISS = 100;

  /** The share of the room below the penalty's curvature that it may spend on negative rows. */
  private static final double SPENT_SHARE = 0.25;

  /** A lower bound with more of the rows than this is not worth the risk of its failing. */
  private static final double LARGEST_KEPT_SHARE = 0.5;

  /** Covers the rounding in a sum of up to 2³² terms of one sign. */
  private static final double ROUNDED_UP = 1 + 1e-6;

  private final Design design;
  private final int @Nullable [] batch;
  private final double[] weights;
  private @Nullable Concavity concavity;

  /** The last part that was formed, without the penalty. A check asks for much the same again. */
  private @Nullable Matrix part;

  private int[] partUnknowns = {};

  /** The rows whose weights are negative or not finite, and a bound on the norm of their term. */
  private record Concavity(WeightedRows rows, double norm) {}

  LinearHessian(Design design, int @Nullable [] batch, double[] weights) {
    this.design = design;
    this.batch = batch;
    this.weights = weights;
  }

  @Override
  public int dimension() {
    return design.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    design.kernels().weightedProduct(weights, v, design.intercept(), batch, weights.length, out);
    design.ridge().addProduct(v, out);
  }

  @Override
  public Matrix form() {
    return penalised(design.gram(weights, batch, weights.length));
  }

  @Override
  public double partCost(int size) {
    return concavity().rows().count() == 0
        ? design.grams().cost(size, weights.length)
        : Traits.NEVER;
  }

  @Override
  public Matrix formPart(int[] unknowns) {
    Grams grams = design.grams();
    if (part == null || !Grams.contains(partUnknowns, unknowns)) {
      close();
      partUnknowns =
          grams.formsWhole(unknowns.length)
              ? IntStream.range(0, dimension()).toArray()
              : unknowns.clone();
      part = grams.of(partUnknowns, new WeightedRows(batch, weights, weights.length));
    }
    Matrix cut =
        grams.cut(
            part, Arrays.stream(unknowns).map(j -> Arrays.binarySearch(partUnknowns, j)).toArray());
    for (int i = 0; i < unknowns.length; i++) {
      cut.set(i, i, cut.get(i, i) + design.ridge().curvature(unknowns[i]));
    }
    return cut;
  }

  /**
   * Leaves out the lightest rows. One of positive weight adds a semidefinite term. Those of
   * negative weight take off no more than their trace, which is taken off the diagonal instead.
   */
  @Override
  public @Nullable Matrix formLowerBound(double tolerance, boolean rough) {
    Concavity concave = concavity();
    double room = Math.max(0, tolerance + leastPenalty());
    if (!Double.isFinite(concave.norm()) || (rough && concave.norm() > NEAR_MISS * room)) {
      return null;
    }
    WeightedRows all = new WeightedRows(batch, weights, weights.length);
    double low = -concave.rows().lightestShare(-1, SPENT_SHARE * room / concave.norm());
    WeightedRows kept = all.outside(low, all.lightestShare(1, rough ? ROUGH_SHARE : DROPPED_SHARE));
    if (kept.count() > LARGEST_KEPT_SHARE * weights.length) {
      return null;
    }
    Matrix bound = penalised(design.gram(kept.weights(), kept.batch(), kept.count()));
    bound.addToDiagonal(-normBound(concave.rows().outside(Double.NEGATIVE_INFINITY, low)));
    return bound;
  }

  @Override
  public double[] diagonal() {
    double[] diagonal =
        design.gramDiagonal(Arrays.stream(weights).map(Math::abs).toArray(), batch, weights.length);
    Arrays.setAll(diagonal, j -> diagonal[j] + design.ridge().curvature(j));
    return diagonal;
  }

  /** Only rows of negative weight bend the data term down, and by no more than their trace. */
  @Override
  public double floor() {
    double norm = concavity().norm();
    return Double.isFinite(norm) ? leastPenalty() - norm : Double.NEGATIVE_INFINITY;
  }

  private Concavity concavity() {
    if (concavity == null) {
      WeightedRows rows =
          new WeightedRows(batch, weights, weights.length).outside(0, Double.POSITIVE_INFINITY);
      concavity = new Concavity(rows, normBound(rows));
    }
    return concavity;
  }

  /** At least the norm of the term of these rows, whose weights are negative. */
  private double normBound(WeightedRows rows) {
    if (rows.count() == 0) {
      return 0;
    }
    double trace = 0;
    for (double entry : design.gramDiagonal(rows.weights(), rows.batch(), rows.count())) {
      trace -= entry;
    }
    // The square of a tiny entry underflows, though its weight may be large enough to matter.
    double underflow = Vectors.maxAbs(rows.weights()) * Double.MIN_VALUE;
    return ROUNDED_UP * trace + underflow * rows.count() * dimension();
  }

  private double leastPenalty() {
    return design.intercept() ? 0 : design.ridge().l2();
  }

  private Matrix penalised(Matrix gram) {
    int count = design.ridge().count();
    gram.block(0, 0, count, count).addToDiagonal(design.ridge().l2());
    return gram;
  }

  @Override
  public void close() {
    if (part != null) {
      part.close();
      part = null;
    }
  }
}
