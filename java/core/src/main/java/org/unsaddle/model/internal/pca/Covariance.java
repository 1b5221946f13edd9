package org.unsaddle.model.internal.pca;

import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;

/**
 * The mean of (a − centre)(a − centre)ᵀ over a batch of rows a, as a product with thin matrices.
 */
public interface Covariance extends AutoCloseable {
  /** The number of rows. */
  long terms();

  /** The number of columns. */
  int columns();

  /** Sets {@code out} to the covariance of the batch times {@code v}. */
  void multiply(Batch batch, Matrix v, Matrix out);

  /** Sets {@code out} to the covariance of all rows times one vector. */
  void multiply(double[] v, double[] out);

  /** The cost of that. */
  double vectorCost();

  /** The cost of a product over all rows, in the units of {@link Traits}. */
  double fullCost();

  /** The cost of one row of a batch. */
  double rowCost();

  /** Whether every product costs a round trip to other machines. */
  default boolean isRemote() {
    return false;
  }

  @Override
  void close();
}
