package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.linalg.internal.Vectors;

/** (A − σI)⁻¹, by a factor whose last factorisation, at this shift, succeeded. */
record ShiftedInverse(Bracket matrix, ShiftedFactor factor, double shift)
    implements SpectralTransform {
  /** Even where A's tolerance is loose, a vector is locked only at this relative residual. */
  private static final double LOOSEST = 1e-9;

  @Override
  public int dimension() {
    return matrix.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.budget().spend();
    Vectors.copy(v, out);
    factor.solve(out);
  }

  @Override
  public double image(double eigenvalue) {
    return eigenvalue > shift ? 1 / (eigenvalue - shift) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double eigenvalue(double image) {
    return image > 0 ? shift + 1 / image : Double.NaN;
  }

  @Override
  public double residual(double image, double tolerance) {
    return image * Math.min(LOOSEST, image * tolerance);
  }

  @Override
  public double cost() {
    return factor.solveCost();
  }

  /** One more solve clears the stiff components, which would dominate the residual. */
  @Override
  public double[] purified(double[] vector) {
    double[] solved = new double[vector.length];
    multiply(vector, solved);
    return solved;
  }
}
