package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/** The operator A − shift·I. */
record Shifted(SymmetricOperator matrix, double shift) implements SymmetricOperator {
  @Override
  public int dimension() {
    return matrix.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.multiply(v, out);
    Vectors.axpy(-shift, v, out);
  }
}
