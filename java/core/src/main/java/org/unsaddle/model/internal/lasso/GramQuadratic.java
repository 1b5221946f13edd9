package org.unsaddle.model.internal.lasso;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/** A quadratic that is held as a matrix. Its steps cost nothing for each row. */
public final class GramQuadratic extends Quadratic {
  private final Engine engine;
  private final VectorKernels vectors;
  private final double[][] entries;
  private final double[] product;

  /**
   * From the lower triangle of the columns' weighted Gram matrix. A row beyond theirs is the
   * intercept's.
   */
  public GramQuadratic(Engine engine, int[] columns, Matrix gram, double l2) {
    super(columns);
    this.engine = engine;
    vectors = new VectorKernels(engine);
    int size = columns.length;
    product = new double[size];
    entries = new double[size][size];
    weight = gram.rows() > size ? gram.get(size, size) : 0;
    for (int i = 0; i < size; i++) {
      means[i] = weight > 0 ? gram.get(size, i) / weight : 0;
    }
    for (int i = 0; i < size; i++) {
      double[] row = entries[i];
      gram.block(i, 0, 1, i + 1).read(row);
      double squares = row[i];
      vectors.add(-weight * means[i], means, row, 0, i + 1);
      diagonal[i] = Math.max(0, row[i]) + FLOOR * squares + l2;
      row[i] = diagonal[i];
      mirror(i);
    }
  }

  private void mirror(int i) {
    for (int j = 0; j < i; j++) {
      entries[j][i] = entries[i][j];
    }
  }

  @Override
  void reset() {
    Arrays.fill(product, 0);
  }

  @Override
  double product(int i) {
    return product[i];
  }

  @Override
  void move(int i, double change) {
    vectors.add(change, entries[i], product, 0, product.length);
  }

  @Override
  double[] multiply(int[] face, double[] v) {
    double[] whole = new double[product.length];
    for (int k = 0; k < face.length; k++) {
      vectors.add(v[k], entries[face[k]], whole, 0, whole.length);
    }
    return pick(whole, face, face.length, new double[face.length]);
  }

  @Override
  double[] solve(int[] face, double[] right) {
    try (Preconditioner factor = Preconditioners.cholesky(() -> part(face), 1)) {
      if (factor == null) {
        return new double[face.length];
      }
      double[] solution = right.clone();
      factor.solve(solution);
      return solution;
    }
  }

  private Matrix part(int[] face) {
    Matrix part = engine.matrix(face.length, face.length);
    double[] row = new double[face.length];
    for (int k = 0; k < face.length; k++) {
      part.writeRow(k, pick(entries[face[k]], face, k + 1, row), 0);
    }
    return part;
  }

  private static double[] pick(double[] from, int[] face, int count, double[] into) {
    for (int k = 0; k < count; k++) {
      into[k] = from[face[k]];
    }
    return into;
  }

  @Override
  double solveCost(int size) {
    double factor = size * (Traits.SCATTERED + size / 6.0 * Traits.blocked(engine));
    return 2 + factor / (Traits.STREAMED * product.length);
  }

  @Override
  double forcing() {
    return 1e-6;
  }

  @Override
  long sweepRows() {
    return 0;
  }
}
