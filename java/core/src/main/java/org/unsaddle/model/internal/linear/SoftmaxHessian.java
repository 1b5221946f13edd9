package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Hessian;

/** The mean of (diag(p) − ppᵀ) ⊗ aaᵀ over a batch, plus the penalty. */
final class SoftmaxHessian implements Hessian {
  private final Design design;
  private final SoftmaxLayout layout;
  private final ScoreSweeper sweeper;
  private final Ridge ridge;
  private final int @Nullable [] batch;
  private final double[] p;
  private final int classes;
  private final int count;

  /** {@code p} holds the probabilities of the batch's rows, by position. It is not copied. */
  SoftmaxHessian(
      Design design,
      SoftmaxLayout layout,
      ScoreSweeper sweeper,
      int @Nullable [] batch,
      double[] p) {
    this.design = design;
    this.layout = layout;
    this.sweeper = sweeper;
    this.batch = batch;
    this.p = p;
    ridge = new Ridge(design.engine(), design.ridge().l2(), layout.weights());
    classes = layout.classes();
    count = p.length / classes;
  }

  /** To be read only. */
  double[] probabilities() {
    return p;
  }

  @Override
  public int dimension() {
    return layout.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    ScoreSweeper.Rule rule =
        (first, rows, scores) -> {
          for (int r = 0; r < rows; r++) {
            Softmax.curve(p, (first + r) * classes, classes, scores, r * classes);
          }
          return 0;
        };
    sweeper.run(v, batch, count, rule, out);
    ridge.addProduct(v, out);
  }

  /** Each pair of classes k and l adds pₖpₗ(eₖ − eₗ)(eₖ − eₗ)ᵀ ⊗ aaᵀ, so nothing cancels. */
  @Override
  public @Nullable Matrix form() {
    if ((long) dimension() * dimension() > Matrix.MAX_ENTRIES) {
      return null;
    }
    Matrix hessian = design.engine().matrix(dimension(), dimension());
    double[] weights = new double[count];
    for (int k = 0; k < classes; k++) {
      for (int l = 0; l < k; l++) {
        for (int i = 0; i < count; i++) {
          weights[i] = p[i * classes + k] * p[i * classes + l] / count;
        }
        try (Matrix gram = design.gram(weights, batch, count)) {
          addBlock(hessian, k, k, 1, gram);
          addBlock(hessian, l, l, 1, gram);
          addBlock(hessian, k, l, -1, gram);
        }
      }
    }
    hessian.block(0, 0, ridge.count(), ridge.count()).addToDiagonal(ridge.l2());
    return hessian;
  }

  private void addBlock(Matrix hessian, int k, int l, int sign, Matrix gram) {
    for (int i = 0; i < gram.rows(); i++) {
      for (int j = 0; j < (k == l ? i + 1 : gram.rows()); j++) {
        int row = Math.max(layout.index(k, i), layout.index(l, j));
        int column = Math.min(layout.index(k, i), layout.index(l, j));
        double entry = gram.get(Math.max(i, j), Math.min(i, j));
        hessian.set(row, column, hessian.get(row, column) + sign * entry);
      }
    }
  }

  @Override
  public double[] diagonal() {
    double[] diagonal = new double[dimension()];
    double[] weights = new double[count];
    for (int c = 0; c < classes; c++) {
      for (int i = 0; i < count; i++) {
        weights[i] = p[i * classes + c] * (1 - p[i * classes + c]) / count;
      }
      double[] own = design.gramDiagonal(weights, batch, count);
      for (int j = 0; j < own.length; j++) {
        diagonal[layout.index(c, j)] = own[j] + design.ridge().curvature(j);
      }
    }
    return diagonal;
  }

  @Override
  public double floor() {
    if (!Vectors.isFinite(p)) {
      return Double.NEGATIVE_INFINITY;
    }
    return layout.intercept() ? 0 : ridge.l2();
  }
}
