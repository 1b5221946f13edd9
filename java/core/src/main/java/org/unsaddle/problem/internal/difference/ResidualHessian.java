package org.unsaddle.problem.internal.difference;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.StoredJacobian;

/**
 * The true Hessian of a sum of squares from residuals alone: JᵀJ, plus the Hessian of r₀ᵀr with r₀
 * held at the residuals of the point. The second part takes about 2d² evaluations, at two sets of
 * steps whose disagreement is its error.
 */
final class ResidualHessian implements Hessian {
  /**
   * What the differences along one unknown found of r₀ᵀr, first at the middle step and then at the
   * wide one: two offsets for each, the changes there, and the second derivative.
   */
  record Stencil(double narrowStep, double[][] offsets, double[][] changes, double[] bends) {
    static Stencil of(ResidualAxis.Estimate estimate, double[] r) {
      ResidualAxis.Parabola middle = estimate.middle();
      ResidualAxis.Parabola wide = estimate.wide();
      return new Stencil(
          estimate.narrow().step(),
          new double[][] {middle.offsets(), wide.offsets()},
          new double[][] {middle.changes(), wide.changes()},
          new double[] {Vectors.dot(r, middle.bend()), Vectors.dot(r, wide.bend())});
    }
  }

  private final Stencil[] stencils;
  private final double[] x;
  private final ToDoubleFunction<double[]> changeAt;
  private final Engine engine;
  private final SymmetricEstimate matrix;
  private final double[] errors;

  /** The Hessian at x. {@code changeAt} gives the change of r₀ᵀr, with this {@code noise}. */
  ResidualHessian(
      StoredJacobian jacobian,
      Stencil[] stencils,
      double[] x,
      ToDoubleFunction<double[]> changeAt,
      double noise,
      Engine engine) {
    this.stencils = stencils;
    this.x = x;
    this.changeAt = changeAt;
    this.engine = engine;
    matrix = new SymmetricEstimate(x.length);
    double[] norms = jacobian.norms();
    int[] movable =
        IntStream.range(0, x.length).filter(j -> stencils[j].narrowStep() > 0).toArray();
    for (int i : movable) {
      double[] column = jacobian.column(i);
      for (int k = 0; k < movable.length && movable[k] <= i; k++) {
        int j = movable[k];
        double wide = secondDerivative(i, j, 1);
        double area = Math.abs(stencils[i].offsets()[1][0] * stencils[j].offsets()[1][0]);
        double error =
            2 * Math.abs(wide - secondDerivative(i, j, 0))
                + 2 * noise / area
                + jacobian.error(i) * (norms[j] + jacobian.error(j))
                + jacobian.error(j) * norms[i];
        matrix.set(i, j, jacobian.dot(j, column) + wide, error);
      }
    }
    errors = matrix.rowErrors();
  }

  /** The mean of two opposite corners' estimates, whose first-order errors cancel. */
  private double secondDerivative(int i, int j, int width) {
    if (i == j) {
      return stencils[i].bends()[width];
    }
    double mean = 0;
    for (int side = 0; side < 2; side++) {
      double a = stencils[i].offsets()[width][side];
      double b = stencils[j].offsets()[width][side];
      double[] corner = x.clone();
      corner[i] += a;
      corner[j] += b;
      double alone = stencils[i].changes()[width][side] + stencils[j].changes()[width][side];
      mean += (changeAt.applyAsDouble(corner) - alone) / a / b / 2;
    }
    return mean;
  }

  @Override
  public int dimension() {
    return x.length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.multiply(v, out);
  }

  @Override
  public Matrix form() {
    return matrix.on(engine);
  }

  @Override
  public double error() {
    return Vectors.maxAbs(errors);
  }

  @Override
  public double error(int j) {
    return errors[j];
  }
}
