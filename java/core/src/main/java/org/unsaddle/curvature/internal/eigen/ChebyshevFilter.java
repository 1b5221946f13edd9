package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;

/**
 * A Chebyshev polynomial of A that stays within ±1 from a cut up to the top of the spectrum, and
 * rises below the cut. Lanczos on it takes about as many products as on A, but far fewer steps, and
 * it is the steps' orthogonalisation that costs. The degree is odd, so that an eigenvalue above the
 * estimated top cannot pass for a small one. Degree 1 is −A itself.
 */
final class ChebyshevFilter implements SpectralTransform {
  /** The polynomial rises to about the cosh of this at the lowest eigenvalue. */
  private static final double RISE = 4;

  private static final int HIGHEST_DEGREE = 4001;

  private final Bracket matrix;
  private final VectorKernels vectors;
  private final int degree;
  private final double centre;
  private final double radius;
  private final double[][] terms;

  private ChebyshevFilter(Bracket matrix, int degree, double centre, double radius) {
    this.matrix = matrix;
    this.degree = degree;
    this.centre = centre;
    this.radius = radius;
    vectors = new VectorKernels(matrix.engine());
    terms = new double[degree == 1 ? 0 : 2][matrix.dimension()];
  }

  /** The matrix −A. */
  static ChebyshevFilter none(Bracket matrix) {
    return new ChebyshevFilter(matrix, 1, 0, 1);
  }

  /** The filter for eigenvalues from {@code lowest} up to {@code cut}. */
  static ChebyshevFilter of(Bracket matrix, double lowest, double cut, double top) {
    return new ChebyshevFilter(
        matrix, degreeFor(lowest, cut, top), (top + cut) / 2, (top - cut) / 2);
  }

  static int degreeFor(double lowest, double cut, double top) {
    return (int) Math.min(HIGHEST_DEGREE, RISE / 2 * Math.sqrt((top - cut) / (cut - lowest))) | 1;
  }

  int degree() {
    return degree;
  }

  @Override
  public int dimension() {
    return matrix.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.multiply(v, out);
    vectors.combine(centre / radius, v, -1 / radius, out, out);
    if (degree > 1) {
      Vectors.copy(v, terms[0]);
    }
    for (int k = 1; k < degree; k += 2) {
      advance(out, terms[0]);
      advance(terms[0], out);
    }
  }

  /** Replaces the term before {@code current} by the one after it. */
  private void advance(double[] current, double[] other) {
    matrix.recur(2 * centre / radius, -2 / radius, current, other, terms[1]);
  }

  @Override
  public double image(double eigenvalue) {
    double t = (centre - eigenvalue) / radius;
    return degree == 1 ? t : Math.cosh(degree * arcosh(t));
  }

  @Override
  public double eigenvalue(double image) {
    return centre - radius * (degree == 1 ? image : Math.cosh(arcosh(image) / degree));
  }

  @Override
  public double residual(double image, double tolerance) {
    return degree == 1 ? tolerance / radius : tolerance * (image - 1) / (2 * radius);
  }

  @Override
  public double cost() {
    return degree * matrix.productCost();
  }

  private static double arcosh(double t) {
    return t < 1 ? Double.NaN : Math.log1p(t - 1 + Math.sqrt((t - 1) * (t + 1)));
  }
}
