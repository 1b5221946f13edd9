package org.unsaddle.problem.internal;

/**
 * Adam's iterate, its two moments, and a running average of the iterates. With a preconditioner
 * CCᵀ, they belong to the coordinates Cᵀx.
 */
public interface AdamState {
  /** The decay of the mean gradient. */
  double MOMENTUM = 0.9;

  /** The decay of the mean square. */
  double MEMORY = 0.999;

  /**
   * Takes one step, and returns an estimate of the batch's value before it.
   *
   * @param stepSize with the correction of the moments' bias included
   * @param averaging the new iterate's weight in the average
   */
  double step(Batch batch, double stepSize, double averaging);

  /** The average, to be read only and only until the next step. */
  double[] average();
}
