package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.model.ScalarLoss;

/** A user's loss, called on this thread between the kernels' products with A and Aᵀ. */
final class CustomTerms implements LossTerms {
  private final RowKernels kernels;
  private final ScalarLoss loss;
  private final double[] labels;
  private final boolean intercept;
  private double[] first = new double[0];
  private double[] second = new double[0];

  CustomTerms(RowKernels kernels, ScalarLoss loss, double[] labels, boolean intercept) {
    this.kernels = kernels;
    this.loss = loss;
    this.labels = labels;
    this.intercept = intercept;
  }

  @Override
  public double value(double[] x, int @Nullable [] batch, int count) {
    margins(x, batch, count);
    double sum = 0;
    double lost = 0;
    // Compensated, so that a line search can still tell values apart on millions of rows.
    for (int k = 0; k < count; k++) {
      double term = loss.value(first[k], label(batch, k));
      double next = sum + term;
      lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
      sum = next;
    }
    return (Double.isFinite(sum) ? sum + lost : sum) / count;
  }

  @Override
  public double gradient(double[] x, int @Nullable [] batch, int count, double[] out) {
    double value = value(x, batch, count);
    for (int k = 0; k < count; k++) {
      first[k] = loss.slope(first[k], label(batch, k)) / count;
    }
    kernels.multiplyTransposed(first, intercept, batch, count, out);
    return value;
  }

  @Override
  public void difference(double[] x, double[] y, int @Nullable [] batch, int count, double[] out) {
    margins(x, batch, count);
    if (second.length < count) {
      second = new double[count];
    }
    kernels.multiply(y, intercept, batch, count, second);
    for (int k = 0; k < count; k++) {
      double label = label(batch, k);
      first[k] = (loss.slope(first[k], label) - loss.slope(second[k], label)) / count;
    }
    kernels.multiplyTransposed(first, intercept, batch, count, out);
  }

  @Override
  public void hessianProduct(
      double[] x, double[] v, int @Nullable [] batch, int count, double[] out) {
    margins(x, batch, count);
    for (int k = 0; k < count; k++) {
      first[k] = loss.curvature(first[k], label(batch, k)) / count;
    }
    kernels.weightedProduct(first, v, intercept, batch, count, out);
  }

  @Override
  public void curvatures(double[] x, int @Nullable [] batch, int count, double[] weights) {
    kernels.multiply(x, intercept, batch, count, weights);
    for (int k = 0; k < count; k++) {
      weights[k] = loss.curvature(weights[k], label(batch, k));
    }
  }

  private void margins(double[] x, int @Nullable [] batch, int count) {
    if (first.length < count) {
      first = new double[count];
    }
    kernels.multiply(x, intercept, batch, count, first);
  }

  private double label(int @Nullable [] batch, int position) {
    return labels[batch == null ? position : batch[position]];
  }
}
