package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;

/** What evaluations cost, in the nominal nanoseconds of {@link Traits}. */
public final class EvaluationCosts {
  /** The samples in a nominal pass over a stream. */
  static final double STREAM_PASS = 1e4;

  private static final double CHEAPEST_TERM = 30;

  private EvaluationCosts() {}

  /** The terms that {@link Traits#passCost()} is the cost of. */
  static double termsPerPass(Oracle oracle) {
    return oracle.kind() == Kind.STREAM ? STREAM_PASS : oracle.terms();
  }

  /**
   * One sampled term. It may exceed its share of a pass, for a model can have a shortcut to that.
   */
  public static double ofTerm(Oracle oracle) {
    Traits traits = oracle.traits();
    double implied = oracle.dimension() * Traits.STREAMED / traits.smallestBatch();
    return Math.max(traits.passCost() / termsPerPass(oracle), Math.max(CHEAPEST_TERM, implied));
  }

  /** One evaluation of {@code size} terms, with its overhead. */
  public static double ofBatch(Oracle oracle, long size) {
    double terms = size == oracle.terms() ? oracle.traits().passCost() : size * ofTerm(oracle);
    return terms + 4.0 * oracle.dimension();
  }
}
