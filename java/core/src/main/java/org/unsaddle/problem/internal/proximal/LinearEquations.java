package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Require;

/** The constraint Ax = b. Rows may depend on each other, as long as they agree. */
public final class LinearEquations implements Proximal, Constraint {
  private final double[][] a;
  private final double[] b;
  private final Normals euclidean;

  /** Copies the equations, and checks that they have a solution. */
  public LinearEquations(double[][] a, double[] b) {
    if (Require.atLeast("the number of equations", a.length, 1) != b.length) {
      throw new IllegalArgumentException(
          "A has " + a.length + " rows, but b has " + b.length + " entries");
    }
    int columns = (int) Require.atLeast("the number of columns of A", a[0].length, 1);
    this.b = Require.point("b", b, b.length);
    this.a = new double[a.length][];
    Arrays.setAll(this.a, r -> Require.point("row " + r + " of A", a[r], columns));
    double[] ones = new double[columns];
    Arrays.fill(ones, 1);
    euclidean = new Normals(this.a, ones);
    double[] solution = new double[columns];
    apply(solution, 1);
    if (value(solution) != 0) {
      throw new IllegalArgumentException("the equations Ax = b contradict each other");
    }
  }

  @Override
  public double value(double[] x) {
    requireLength(x);
    double[] terms = new double[a.length];
    double reach = 0;
    for (int r = 0; r < a.length; r++) {
      terms[r] = Math.abs(b[r]);
      for (int j = 0; j < x.length; j++) {
        terms[r] += Math.abs(a[r][j] * x[j]);
      }
      reach = terms[r] > 0 ? Math.max(reach, terms[r] / Vectors.maxAbs(a[r])) : reach;
    }
    for (int r = 0; r < a.length; r++) {
      // An equation whose own terms all vanish, such as x = 0, is judged beside the others.
      double allowed = b[r] == 0 ? 1e-14 * reach * Vectors.maxAbs(a[r]) : 0;
      if (!(Math.abs(Vectors.dot(a[r], x) - b[r]) <= SLACK * terms[r] + allowed)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return 0;
  }

  @Override
  public void apply(double[] x, double step) {
    requireLength(x);
    double[] before = x.clone();
    euclidean.correct(x, b);
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.abs(x[j]) < 1e-28 * Math.abs(before[j]) ? 0 : x[j];
    }
    euclidean.correct(x, b);
  }

  /** An unknown without curvature, such as a slack, borrows it from those that it is tied to. */
  @Override
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    for (double[] row : a) {
      double softest = Double.POSITIVE_INFINITY;
      for (int j = 0; j < row.length; j++) {
        softest = scales[j] > 0 ? Math.min(softest, scales[j] / row[j] / row[j]) : softest;
      }
      for (int j = 0; j < row.length && Double.isFinite(softest); j++) {
        scales[j] = scales[j] > 0 ? scales[j] : softest * row[j] * row[j];
      }
    }
  }

  @Override
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    Normals normals = new Normals(a, lengths);
    return new EquationTangent(normals, 0, point -> normals.correct(point, b));
  }

  @Override
  public boolean isFlat() {
    return true;
  }

  private void requireLength(double[] x) {
    if (x.length != a[0].length) {
      throw new IllegalArgumentException(
          "A has " + a[0].length + " columns, but the problem has " + x.length + " unknowns");
    }
  }

  @Override
  public String toString() {
    return "LinearEquations[" + a.length + " x " + a[0].length + "]";
  }
}
