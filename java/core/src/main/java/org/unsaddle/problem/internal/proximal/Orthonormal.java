package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Require;

/** The constraint XᵀX = I, where x holds the matrix X by rows. */
public final class Orthonormal implements Proximal, Constraint {
  private final int rows;
  private final int columns;

  /** Checks the shape. */
  public Orthonormal(int rows, int columns) {
    this.rows = rows;
    this.columns = (int) Require.atLeast("the number of columns", columns, 1);
    if (rows < columns) {
      throw new IllegalArgumentException(
          columns + " orthonormal columns need at least as many rows, not " + rows);
    }
  }

  @Override
  public double value(double[] x) {
    double[][] gram = symmetricProduct(x, x);
    for (int c = 0; c < columns; c++) {
      gram[c][c] -= 1;
      if (!(Vectors.maxAbs(gram[c]) <= SLACK)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return 0;
  }

  /** The nearest such matrix is the polar factor: X with every singular value set to 1. */
  @Override
  public void apply(double[] x, double step) {
    double[][] given = columnsOf(x);
    double[][] right =
        SmallMatrices.eigensystem(SmallMatrices.symmetricProduct(given, given)).vectors();
    double[][] left = new double[columns][];
    Arrays.setAll(left, c -> SmallMatrices.combination(given, right[c]));
    SmallMatrices.orthonormalise(left);
    for (int at = 0; at < x.length; at++) {
      x[at] = 0;
      for (int c = 0; c < columns; c++) {
        x[at] += left[c][at / columns] * right[c][at % columns];
      }
    }
  }

  /** The tangent space has a closed form only if all unknowns share one scale. */
  @Override
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    double bend =
        Arrays.stream(symmetricProduct(x, gradient)).mapToDouble(Vectors::norm).max().orElse(0);
    Arrays.fill(scales, Vectors.maxAbs(scales) + bend);
  }

  @Override
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    double[][] multipliers = symmetricProduct(x, gradient);
    return new Tangent() {
      @Override
      public void project(double[] step) {
        subtractProduct(x, symmetricProduct(x, step), step);
      }

      @Override
      public void reduce(double[] slopes) {
        project(slopes);
      }

      @Override
      public void addCurvature(double[] step, double[] out) {
        subtractProduct(step, multipliers, out);
      }

      @Override
      public void retract(double[] point) {
        apply(point, 1);
      }
    };
  }

  @Override
  public boolean isFlat() {
    return false;
  }

  private void subtractProduct(double[] matrix, double[][] symmetric, double[] out) {
    for (int row = 0; row < out.length; row += columns) {
      for (int c = 0; c < columns; c++) {
        for (int k = 0; k < columns; k++) {
          out[row + c] -= matrix[row + k] * symmetric[c][k];
        }
      }
    }
  }

  private double[][] symmetricProduct(double[] a, double[] b) {
    return SmallMatrices.symmetricProduct(columnsOf(a), columnsOf(b));
  }

  private double[][] columnsOf(double[] x) {
    if (x.length != (long) rows * columns) {
      throw new IllegalArgumentException(
          "the matrix is "
              + rows
              + " x "
              + columns
              + ", but the problem has "
              + x.length
              + " unknowns");
    }
    return SmallMatrices.columnsOf(x, columns);
  }

  @Override
  public String toString() {
    return "Orthonormal[" + rows + " x " + columns + "]";
  }
}
