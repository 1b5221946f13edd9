package org.unsaddle.problem;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.unsaddle.problem.internal.Require;

/** A symmetric matrix known by its product with a vector. */
public interface SymmetricOperator {
  /** Returns the number of rows, which is also the number of columns. */
  int dimension();

  /** Overwrites {@code out} with the matrix times {@code v}, and leaves {@code v} as it is. */
  void multiply(double[] v, double[] out);

  /** An operator from a function that gets a copy of {@code v} and a zeroed {@code out}. */
  static SymmetricOperator of(int dimension, BiConsumer<double[], double[]> product) {
    Require.atLeast("dimension", dimension, 1);
    Objects.requireNonNull(product, "product");
    return new SymmetricOperator() {
      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        Arrays.fill(out, 0);
        product.accept(v.clone(), out);
      }
    };
  }
}
