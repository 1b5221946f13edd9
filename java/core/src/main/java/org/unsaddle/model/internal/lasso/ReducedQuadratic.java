package org.unsaddle.model.internal.lasso;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * A formed quadratic with any number of intercepts, which are eliminated by their Schur complement.
 * Several intercepts are those of softmax, where a shift of them all changes nothing.
 */
public final class ReducedQuadratic {
  private final GramQuadratic weights;

  /** L⁻¹ and L⁻¹B by rows, where LLᵀ is the intercepts' block and B ties them to the weights. */
  private final double[][] inverse;

  private final double[][] ties;

  private ReducedQuadratic(GramQuadratic weights, double[][] inverse, double[][] ties) {
    this.weights = weights;
    this.inverse = inverse;
    this.ties = ties;
  }

  /**
   * From a lower triangle on the unknowns {@code columns} and then the intercepts, which it
   * overwrites. Null if their block cannot be factored.
   */
  public static @Nullable ReducedQuadratic of(
      Engine engine, int[] columns, Matrix hessian, double l2) {
    int size = columns.length;
    int count = hessian.rows() - size;
    double[][] inverse = new double[count][count];
    double[][] ties = new double[count][size];
    Matrix reduced = hessian.block(0, 0, size, size);
    if (count > 0) {
      if (!invertFactor(hessian.block(size, size, count, count), inverse)) {
        return null;
      }
      for (int i = 0; i < size; i++) {
        reduced.set(i, i, (1 + Quadratic.FLOOR) * reduced.get(i, i));
      }
      try (Matrix left = engine.matrix(count, count);
          Matrix product = engine.matrix(count, size)) {
        for (int k = 0; k < count; k++) {
          left.writeRow(k, inverse[k], 0);
        }
        product.gemm(1, left, false, hessian.block(size, 0, count, size), false, 0);
        reduced.syrk(-1, product, true, 1);
        for (int k = 0; k < count; k++) {
          product.readRow(k, ties[k], 0);
        }
      }
    }
    return new ReducedQuadratic(new GramQuadratic(engine, columns, reduced, l2), inverse, ties);
  }

  private static boolean invertFactor(Matrix block, double[][] inverse) {
    int count = inverse.length;
    if (count > 1) {
      // The slopes of the intercepts add up to zero, so holding the last one loses nothing.
      block.set(count - 1, count - 1, 2 * block.get(count - 1, count - 1));
    }
    try (Preconditioner factor = Preconditioners.cholesky(block::copy, 1)) {
      for (int k = 0; factor != null && k < count; k++) {
        double[] column = new double[count];
        column[k] = 1;
        factor.solveLower(column);
        for (int i = 0; i < count; i++) {
          inverse[i][k] = column[i];
        }
      }
      return factor != null;
    }
  }

  /** The unknowns under the L1 term, ascending. */
  public int[] columns() {
    return weights.columns();
  }

  /** As {@link CoordinateDescent#minimise}, with all intercepts last. */
  public double minimise(
      double[] x, double[] gradient, double l1, double tolerance, LongConsumer work) {
    int[] columns = columns();
    int first = x.length - inverse.length;
    double[] own = Arrays.copyOfRange(gradient, first, x.length);
    double[] pulls = Arrays.stream(inverse).mapToDouble(row -> Vectors.dot(row, own)).toArray();
    double[] slopes = gradient.clone();
    for (int k = 0; k < pulls.length; k++) {
      for (int i = 0; i < columns.length; i++) {
        slopes[columns[i]] -= ties[k][i] * pulls[k];
      }
    }
    double[] step = Arrays.stream(columns).mapToDouble(j -> x[j]).toArray();
    double fall = new CoordinateDescent(weights, l1, work).minimise(x, slopes, tolerance);
    Arrays.setAll(step, i -> x[columns[i]] - step[i]);
    for (int k = 0; k < pulls.length; k++) {
      fall += pulls[k] * pulls[k] / 2;
      double pull = pulls[k] + Vectors.dot(ties[k], step);
      for (int c = 0; c < pulls.length; c++) {
        x[first + c] -= inverse[k][c] * pull;
      }
    }
    return fall;
  }
}
