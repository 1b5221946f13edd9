package org.unsaddle.solver.internal.auto;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * A small Hessian with each eigenvalue replaced by its magnitude, after scaling to a unit diagonal
 * so that unknowns of very different sizes keep their accuracy.
 */
final class AbsoluteHessian implements Preconditioner {
  /** Eigenvalues of the scaled matrix are not trusted below this fraction of the largest. */
  private static final double SMALLEST = 1e-11;

  private final Matrix eigenvectors;
  private final double[] scales;
  private final double[] roots;
  private final double[] scratch;

  private AbsoluteHessian(Matrix eigenvectors, double[] scales, double[] roots) {
    this.eigenvectors = eigenvectors;
    this.scales = scales;
    this.roots = roots;
    this.scratch = new double[roots.length];
  }

  /** Null if {@code hessian} is zero or not finite. Only its lower triangle is read. */
  static @Nullable Preconditioner of(Matrix hessian) {
    int d = hessian.rows();
    double[] entries = new double[d * d];
    Matrix scaled = hessian.copy();
    scaled.mirrorLower();
    scaled.read(entries);
    double largest = Vectors.maxAbs(entries);
    if (!(largest > 0) || Double.isInfinite(largest)) {
      scaled.close();
      return null;
    }
    double[] scales = new double[d];
    Arrays.setAll(
        scales, j -> Math.sqrt(entries[j * d + j] == 0 ? largest : Math.abs(entries[j * d + j])));
    Arrays.setAll(entries, k -> entries[k] / scales[k / d] / scales[k % d]);
    if (!Vectors.isFinite(entries)) {
      scaled.close();
      return null;
    }
    scaled.write(entries);
    double[] roots = scaled.eigen();
    double floor = SMALLEST * Vectors.maxAbs(roots);
    Arrays.setAll(roots, j -> Math.sqrt(Math.max(floor, Math.abs(roots[j]))));
    return new AbsoluteHessian(scaled, scales, roots);
  }

  @Override
  public void solveLower(double[] v) {
    for (int j = 0; j < v.length; j++) {
      scratch[j] = v[j] / scales[j];
    }
    eigenvectors.multiply(scratch, v);
    for (int j = 0; j < v.length; j++) {
      v[j] /= roots[j];
    }
  }

  @Override
  public void solveUpper(double[] v) {
    for (int j = 0; j < v.length; j++) {
      scratch[j] = v[j] / roots[j];
    }
    eigenvectors.multiplyTransposed(scratch, v);
    for (int j = 0; j < v.length; j++) {
      v[j] /= scales[j];
    }
  }

  @Override
  public void close() {
    eigenvectors.close();
  }
}
