package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;

/** The mean loss of a linear model over a batch, as in {@link LinearKernels}. */
interface LossTerms {
  double value(double[] x, int @Nullable [] batch, int count);

  double gradient(double[] x, int @Nullable [] batch, int count, double[] out);

  void difference(double[] x, double[] y, int @Nullable [] batch, int count, double[] out);

  void hessianProduct(double[] x, double[] v, int @Nullable [] batch, int count, double[] out);

  /** Writes each loss's second derivative, by position in the batch. */
  void curvatures(double[] x, int @Nullable [] batch, int count, double[] weights);

  /** A built-in loss, on the fused kernels. */
  record Fused(LinearKernels kernels) implements LossTerms {
    @Override
    public double value(double[] x, int @Nullable [] batch, int count) {
      return kernels.value(x, batch, count);
    }

    @Override
    public double gradient(double[] x, int @Nullable [] batch, int count, double[] out) {
      return kernels.gradient(x, batch, count, out);
    }

    @Override
    public void difference(
        double[] x, double[] y, int @Nullable [] batch, int count, double[] out) {
      kernels.gradientDifference(x, y, batch, count, out);
    }

    @Override
    public void hessianProduct(
        double[] x, double[] v, int @Nullable [] batch, int count, double[] out) {
      kernels.hessianProduct(x, v, batch, count, out);
    }

    @Override
    public void curvatures(double[] x, int @Nullable [] batch, int count, double[] weights) {
      kernels.curvatures(x, batch, count, weights);
    }
  }
}
