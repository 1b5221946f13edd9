package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Matrix;
import org.unsaddle.problem.internal.Hessian;

/** Aᵀ diag(weights) A plus the penalty, with one weight for each row of a batch. */
final class LinearHessian implements Hessian {
  /** The share of the positive weight that a lower bound may leave out. */
  private static final double DROPPED_SHARE = 0.05;

  /** A lower bound with more of the rows than this is not worth the risk of its failing. */
  private static final double LARGEST_KEPT_SHARE = 0.5;

  /** Weights are binned by their exponent and two more bits. */
  private static final int BIN_SHIFT = 50;

  private final Design design;
  private final int @Nullable [] batch;
  private final double[] weights;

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
    return form(weights);
  }

  /** Leaves out the lightest rows of positive weight, each of which adds a semidefinite term. */
  @Override
  public @Nullable Matrix formLowerBound() {
    double threshold = lightestKept();
    double[] kept = new double[weights.length];
    int count = 0;
    for (int k = 0; k < kept.length; k++) {
      if (!(weights[k] >= 0 && weights[k] < threshold)) {
        kept[k] = weights[k];
        count++;
      }
    }
    return count > LARGEST_KEPT_SHARE * kept.length ? null : form(kept);
  }

  /** Where no row has negative curvature, the data term has none. */
  @Override
  public double floor() {
    for (double weight : weights) {
      if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return design.intercept() ? 0 : design.ridge().l2();
  }

  private double lightestKept() {
    double[] bins = new double[1 << (Long.SIZE - 1 - BIN_SHIFT)];
    double total = 0;
    for (double weight : weights) {
      if (weight > 0) {
        bins[(int) (Double.doubleToRawLongBits(weight) >>> BIN_SHIFT)] += weight;
        total += weight;
      }
    }
    int bin = 0;
    double dropped = bins[0];
    while (dropped < DROPPED_SHARE * total) {
      dropped += bins[++bin];
    }
    return Math.max(Double.MIN_VALUE, Double.longBitsToDouble((long) bin << BIN_SHIFT));
  }

  private Matrix form(double[] rowWeights) {
    Matrix matrix = design.gram(rowWeights, batch, rowWeights.length);
    int penalised = design.ridge().count();
    matrix.block(0, 0, penalised, penalised).addToDiagonal(design.ridge().l2());
    return matrix;
  }
}
