package org.unsaddle.curvature.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * The magnitude |H| of a formed Hessian. The matrix is first divided by each unknown's scale, so
 * what counts as definite, flat or negative does not depend on units.
 */
public final class FormedMetric implements Preconditioner {
  /** A curvature counts as known if it is this many times its error. */
  private static final double KNOWN = 4;

  private final Matrix factor;
  private final double[] roots;
  private final double norm;

  /** The eigenvalues of the scaled matrix and their errors; empty if a Cholesky factor served. */
  private final double[] values;

  private final double[] errors;
  private final double[] scratch;

  private FormedMetric(Matrix factor, double[] scales, double[] values, double[] errors) {
    this.factor = factor;
    this.values = values;
    this.errors = errors;
    roots = Arrays.stream(scales).map(Math::sqrt).toArray();
    norm = Vectors.maxAbs(scales);
    scratch = new double[scales.length];
  }

  /**
   * Takes over the lower triangle {@code hessian}. Returns null if it is not finite.
   *
   * @param scales the size of each unknown's curvature
   * @param errors a diagonal that bounds the matrix's error, relative to the scales
   */
  public static @Nullable FormedMetric of(Matrix hessian, double[] scales, double[] errors) {
    FormedMetric definite = ifDefinite(hessian.copy(), scales, errors);
    if (definite != null) {
      hessian.close();
      return definite;
    }
    divide(hessian, scales);
    double[] values = hessian.eigen();
    if (!Vectors.isFinite(values) || !Vectors.isFinite(errors)) {
      hessian.close();
      return null;
    }
    int k = values.length;
    double[] floors = new double[k];
    double[] vector = new double[k];
    double rounding = 2 * (k + 8) * Math.ulp(Math.max(1, Vectors.maxAbs(values)));
    for (int i = 0; i < k; i++) {
      hessian.readRow(i, vector, 0);
      floors[i] = rounding;
      for (int j = 0; j < k; j++) {
        floors[i] += vector[j] * vector[j] * errors[j];
      }
    }
    return new FormedMetric(hessian, scales, values, floors);
  }

  /** As {@link #of}, but null unless Cholesky proves the matrix clearly positive definite. */
  public static @Nullable FormedMetric ifDefinite(
      Matrix hessian, double[] scales, double[] errors) {
    int k = scales.length;
    divide(hessian, scales);
    double margin = 1e-12 + CholeskyCheck.rounding(k);
    for (int j = 0; j < k; j++) {
      hessian.set(j, j, hessian.get(j, j) - margin - KNOWN * errors[j]);
    }
    if (hessian.cholesky()) {
      return new FormedMetric(hessian, scales, new double[0], new double[0]);
    }
    hessian.close();
    return null;
  }

  private static void divide(Matrix matrix, double[] scales) {
    double[] inverseRoots = Arrays.stream(scales).map(scale -> 1 / Math.sqrt(scale)).toArray();
    double[] row = new double[scales.length];
    for (int i = 0; i < row.length; i++) {
      matrix.readRow(i, row, 0);
      for (int j = 0; j <= i; j++) {
        row[j] = row[j] * inverseRoots[i] * inverseRoots[j];
      }
      matrix.writeRow(i, row, 0);
    }
  }

  /** Whether the Hessian is proven positive definite, and no less than this metric. */
  public boolean isDefinite() {
    return values.length == 0;
  }

  /** Whether some curvature is negative beyond its error. */
  public boolean isIndefinite() {
    return IntStream.range(0, values.length).anyMatch(i -> values[i] < -KNOWN * errors[i]);
  }

  /** The lowest direction whose scaled curvature is below both {@code -tolerance} and its error. */
  public @Nullable Direction below(double tolerance) {
    for (int i = 0; i < values.length && values[i] < -tolerance; i++) {
      if (values[i] < -errors[i]) {
        return new Direction(eigenvector(i), values[i]);
      }
    }
    return null;
  }

  /** The least t for which the formed matrix plus t times the scales is shown semidefinite. */
  public double shortfall() {
    return isDefinite() ? 0 : Math.max(0, -values[0]) + 2 * (values.length + 8) * Math.ulp(1.0);
  }

  /** The directions whose curvature is not known to be positive, nor below {@code -tolerance}. */
  public List<double[]> flatDirections(double tolerance) {
    return IntStream.range(0, values.length)
        .filter(i -> values[i] <= KNOWN * errors[i] && values[i] >= -tolerance - errors[i])
        .mapToObj(this::eigenvector)
        .toList();
  }

  /** An eigenvector in the problem's units, of length 1 under the scales. */
  private double[] eigenvector(int index) {
    double[] vector = new double[roots.length];
    factor.readRow(index, vector, 0);
    // An entry that is mere rounding would dwarf the others if its unknown's scale is tiny.
    double rounding = 2 * (roots.length + 8) * Math.ulp(1.0);
    Arrays.setAll(vector, j -> Math.abs(vector[j]) <= rounding ? 0 : vector[j] / roots[j]);
    return vector;
  }

  @Override
  public void solveLower(double[] v) {
    for (int j = 0; j < v.length; j++) {
      v[j] /= roots[j];
    }
    if (isDefinite()) {
      factor.solveLower(v);
    } else {
      factor.multiply(v, scratch);
      Arrays.setAll(v, i -> scratch[i] / magnitudeRoot(i));
    }
  }

  @Override
  public void solveUpper(double[] v) {
    if (isDefinite()) {
      factor.solveUpper(v);
    } else {
      Arrays.setAll(scratch, i -> v[i] / magnitudeRoot(i));
      factor.multiplyTransposed(scratch, v);
    }
    for (int j = 0; j < v.length; j++) {
      v[j] /= roots[j];
    }
  }

  /**
   * As {@link #solve}, in the directions whose curvature is known to be positive; or with {@code
   * flat} in the others, where the scales stand in for it.
   */
  public void solvePart(double[] v, boolean flat) {
    solveLower(v);
    for (int i = 0; i < values.length; i++) {
      boolean curved = values[i] > KNOWN * errors[i];
      v[i] *= curved == flat ? 0 : flat ? magnitudeRoot(i) * magnitudeRoot(i) : 1;
    }
    solveUpper(v);
  }

  private double magnitudeRoot(int index) {
    return Math.sqrt(Math.max(Math.abs(values[index]), errors[index]));
  }

  /** The largest scale, which is what {@link #shortfall} is a share of. */
  @Override
  public double norm() {
    return norm;
  }

  @Override
  public double solveCost() {
    return Traits.STREAMED * roots.length * roots.length;
  }

  @Override
  public void close() {
    factor.close();
  }
}
