package org.unsaddle.problem.internal;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;

/** The Hessian of a problem at one point, on one batch. */
public interface Hessian extends SymmetricOperator, AutoCloseable {
  /**
   * Forms the matrix (its lower triangle at least) faster than by products, or returns null. The
   * caller closes it.
   */
  default @Nullable Matrix form() {
    return null;
  }

  /** The cost of {@link #formPart} on so many unknowns; infinite if that is not offered. */
  default double partCost(int size) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Forms the lower triangle on some {@code unknowns}, ascending, or returns null. The caller
   * closes it.
   */
  default @Nullable Matrix formPart(int[] unknowns) {
    return null;
  }

  /**
   * Forms a matrix B with B ⪯ H, much more cheaply than {@link #form()}, or returns null. A
   * certificate rests on the inequality, so it must hold exactly. The caller closes it.
   *
   * @param tolerance the curvature tolerance to be shown, some of which B may give away
   * @param rough asks for a looser and cheaper bound, where that is likely to be enough
   */
  default @Nullable Matrix formLowerBound(double tolerance, boolean rough) {
    return null;
  }

  /**
   * A complement of H + share·M, where M is the problem's preconditioner at this point without a
   * shift, or null. A certificate rests on it, so it must be exact. The caller closes it.
   */
  default @Nullable SchurComplement schurComplement(double share) {
    return null;
  }

  /** A number proven to be at most λ_min by the structure alone, as for a convex loss. */
  default double floor() {
    return Double.NEGATIVE_INFINITY;
  }

  /** An estimate from above of the error of the products, in operator norm: 0 if they are exact. */
  default double error() {
    return 0;
  }

  /** Entry j of a diagonal matrix that bounds the error on both sides. */
  default double error(int j) {
    return error();
  }

  /** The size of each unknown's curvature, if that is cheap to tell; to be read only. */
  default double @Nullable [] diagonal() {
    return null;
  }

  @Override
  default void close() {}

  /** The products of {@code operator} plus shift·I. */
  static Hessian shifted(SymmetricOperator operator, double shift) {
    return of(
        operator.dimension(),
        (v, out) -> {
          operator.multiply(v, out);
          Vectors.axpy(shift, v, out);
        });
  }

  /** A Hessian from its product alone. */
  static Hessian of(int dimension, BiConsumer<double[], double[]> product) {
    return new Hessian() {
      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        product.accept(v, out);
      }
    };
  }
}
