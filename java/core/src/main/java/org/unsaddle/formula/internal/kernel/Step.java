package org.unsaddle.formula.internal.kernel;

/** One compiled operation. It allocates nothing, and any number of threads may run it at once. */
@FunctionalInterface
public interface Step {
  /** Runs on the block of terms that {@code kernels} has selected, or on whole matrices. */
  void run(Kernels kernels);
}
