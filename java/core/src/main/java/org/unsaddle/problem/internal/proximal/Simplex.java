package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Require;

/** The constraint x ≥ 0 with Σx = total. */
public final class Simplex implements Proximal, Constraint {
  private final double total;

  /** Checks the total. */
  public Simplex(double total) {
    this.total = Require.positive("the total", total);
  }

  @Override
  public double value(double[] x) {
    return misses(x, SLACK) ? Double.POSITIVE_INFINITY : 0;
  }

  /** Lowers all entries by the one amount after which their positive parts add up to the total. */
  @Override
  public void apply(double[] x, double step) {
    if (!misses(x, 4 * Math.ulp(1.0))) {
      return;
    }
    double[] sorted = x.clone();
    Arrays.sort(sorted);
    // Measured from the largest entry, the total is not lost beside entries that dwarf it.
    double top = sorted[x.length - 1];
    double sum = 0;
    double level = -total;
    for (int count = 1; count <= x.length && sorted[x.length - count] - top > level; count++) {
      sum += sorted[x.length - count] - top;
      level = (sum - total) / count;
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = x[j] - top - level;
    }
    rescale(x);
  }

  @Override
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    double spread = 0;
    for (double entry : gradient) {
      spread = Math.max(spread, Math.abs(entry - gradient[0]));
    }
    for (int j = 0; j < scales.length; j++) {
      scales[j] = scales[j] > 0 ? scales[j] : spread / total;
    }
  }

  @Override
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    double[] ones = new double[x.length];
    Arrays.fill(ones, 1);
    return new EquationTangent(new Normals(new double[][] {ones}, lengths), 0, this::rescale);
  }

  @Override
  public boolean isFlat() {
    return true;
  }

  /** Restores the total and, unlike the projection, leaves zeros as they are. */
  private void rescale(double[] x) {
    Arrays.setAll(x, j -> Math.max(0, x[j]));
    Vectors.scale(total / Arrays.stream(x).sum(), x);
  }

  private boolean misses(double[] x, double slack) {
    return Arrays.stream(x).anyMatch(entry -> entry < 0)
        || !(Math.abs(Arrays.stream(x).sum() - total) <= slack * total);
  }

  @Override
  public String toString() {
    return "Simplex[total=" + total + "]";
  }
}
