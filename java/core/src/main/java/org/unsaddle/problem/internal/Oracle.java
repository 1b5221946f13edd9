package org.unsaddle.problem.internal;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One solve's access to a problem. Used from one thread; it may own buffers and native memory.
 *
 * <p>Every evaluation is a <em>mean</em> over the batch, with any smooth regulariser included in
 * full. Outputs are overwritten, inputs are never changed or kept, and no output may be an input.
 * Non-finite numbers are returned, not thrown.
 */
public interface Oracle extends AutoCloseable {
  /** The number of unknowns. */
  int dimension();

  /** How the problem can be evaluated. */
  Kind kind();

  /** The number of terms: 1 for a single function, {@link Batch#UNLIMITED} for a stream. */
  long terms();

  /** Writes the gradient and returns the value. */
  double evaluate(Batch batch, double[] x, double[] gradient);

  /** The value alone. */
  double value(Batch batch, double[] x);

  /** Writes ∇f(x) − ∇f(y), both on the same batch. */
  void gradientDifference(Batch batch, double[] x, double[] y, double[] out);

  /** Whether the next two methods are exact. If not, a run supplies them by differences. */
  boolean hasExactHessian();

  /** Writes the Hessian at x times v. For one product on a batch; several want the next method. */
  void hessianProduct(Batch batch, double[] x, double[] v, double[] out);

  /**
   * The Hessian at x, for many products. The caller closes it, and until then changes neither
   * {@code x} nor {@code batch}; other evaluations may come in between.
   */
  default Hessian hessianAt(Batch batch, double[] x) {
    return Hessian.of(dimension(), (v, out) -> hessianProduct(batch, x, v, out));
  }

  /**
   * The Hessian at x from at most {@code most} terms, those of high curvature being the likeliest,
   * or null if the problem offers none. The choice follows from {@code seed}. The caller closes it.
   */
  default @Nullable Sketch sketchAt(double[] x, int most, long seed) {
    return null;
  }

  /** What the operations cost, and what suits the problem. */
  default Traits traits() {
    return Traits.ofUserCode(dimension(), terms());
  }

  /**
   * A positive definite approximation of |H(x)| + shift·I, or null if the problem offers none. Any
   * sample that it takes follows from {@code seed}. The caller closes it.
   */
  default @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return null;
  }

  /**
   * The problem's own method under the term l1·‖x‖₁ + (l2/2)·‖x‖², or null. Before each piece of
   * work, it tells {@code work} how many terms' evaluation that is worth.
   */
  default @Nullable ProximalNewton proximalNewton(double l1, double l2, LongConsumer work) {
    return null;
  }

  /** The same, for which the terms of {@code batch} are enough. */
  default @Nullable Preconditioner preconditioner(
      Batch batch, double[] x, double shift, long seed) {
    return preconditioner(x, shift, seed);
  }

  /**
   * Numbers in proportion to each term's curvature at x, where the last full gradient was taken, or
   * null if the problem has none. They are to be read only, and only until the next call.
   */
  default double @Nullable [] termCurvatures(double[] x) {
    return null;
  }

  /**
   * Adam from {@code start} with the problem's preconditioner, for batches of {@link
   * Traits#openingBatch} terms, if the problem can take its steps faster than by gradients. They
   * may be less exact. The preconditioner must stay open meanwhile.
   */
  default @Nullable AdamState adamState(double[] start) {
    return null;
  }

  /** A sentence that says why the value or the gradient at x is not finite, if that is known. */
  default @Nullable String whyNotFinite(double[] x) {
    return null;
  }

  /** The residuals, if the objective is half the sum of their squares. */
  default @Nullable Residuals residuals() {
    return null;
  }

  /** What the problem knows about its own minima. */
  default Structure structure() {
    return Structure.NONE;
  }

  /** Makes a full {@code gradient} at x, if it is a difference, as accurate as it can be. */
  default SlopeErrors refineGradient(double[] x, double[] gradient) {
    return SlopeErrors.NONE;
  }

  @Override
  default void close() {}
}
