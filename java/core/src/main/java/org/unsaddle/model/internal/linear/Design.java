package org.unsaddle.model.internal.linear;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Traits;

/** The rows of a linear model on an engine, with the intercept's column and the penalty. */
record Design(Engine engine, RowKernels kernels, boolean intercept, Ridge ridge, Grams grams) {
  static Design of(Engine engine, RowMatrix rows, boolean intercept, double l2) {
    RowKernels kernels = new RowKernels(engine, rows);
    Ridge ridge = new Ridge(engine, l2, rows.columns());
    return new Design(engine, kernels, intercept, ridge, new Grams(engine, kernels, intercept));
  }

  RowMatrix rows() {
    return kernels.rows();
  }

  int dimension() {
    return rows().columns() + (intercept ? 1 : 0);
  }

  double passCost() {
    return rows().rows() * Costs.fusedRow(engine, rows()) + 4 * Traits.STREAMED * dimension();
  }

  double gramCost(double count) {
    return count * Costs.gramRow(engine, rows()) + Traits.STREAMED * dimension() * dimension();
  }

  /** The lower triangle of Aᵀ diag(weights) A, without the penalty. The caller closes it. */
  Matrix gram(double @Nullable [] weights, int @Nullable [] batch, int count) {
    return grams.whole(weights, batch, count);
  }

  /** The diagonal of the same matrix. */
  double[] gramDiagonal(double[] weights, int @Nullable [] batch, int count) {
    double[] diagonal = new double[dimension()];
    kernels.columnSquares(weights, intercept, batch, count, diagonal);
    return diagonal;
  }
}
