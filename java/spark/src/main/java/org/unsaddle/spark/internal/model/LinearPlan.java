package org.unsaddle.spark.internal.model;

import static org.unsaddle.model.internal.linear.GramPreconditioners.DIAGONAL_PASSES;

import org.unsaddle.problem.internal.Traits;
import org.unsaddle.spark.internal.model.RowTerms.Curvature;
import org.unsaddle.spark.internal.rows.DataSizes;
import org.unsaddle.spark.internal.rows.RoundCosts;

/**
 * How a linear model spends work to save rounds.
 *
 * @param withGradient what each full gradient brings along
 * @param formable whether a round may carry the Hessian
 * @param sample the rows behind a preconditioner that is a matrix
 */
record LinearPlan(Curvature withGradient, boolean formable, long sample, Traits traits) {
  /** Newton's method takes about a tenth of the steps, so each may cost this many times more. */
  private static final double NEWTON_ALLOWANCE = 4;

  /** A sampled Hessian resembles the whole one from about this many rows for each unknown. */
  private static final int ROWS_PER_UNKNOWN = 32;

  static LinearPlan of(DataSizes sizes, RowTerms terms, double blocked) {
    RoundCosts costs = new RoundCosts(sizes, blocked);
    double d = terms.dimension();
    double pass = terms.scores() * costs.pass();
    // Softmax takes a Gram matrix for each pair of classes.
    double gram = Math.max(1, terms.scores() * (terms.scores() - 1.0) / 2) * costs.gram();
    double plain = costs.trip(terms.dimension()) + pass;
    if (d > RoundCosts.LARGEST_FORMED) {
      boolean cheap =
          costs.trip(terms.length(Curvature.DIAGONAL)) + 3 * pass <= DIAGONAL_PASSES * plain;
      Traits traits = traits(terms, plain, plain, Traits.NEVER, DIAGONAL_PASSES * plain);
      return new LinearPlan(cheap ? Curvature.DIAGONAL : Curvature.NONE, false, 0, traits);
    }
    double trip = costs.trip(terms.length(Curvature.MATRIX));
    double form = trip + pass + gram;
    double factor = d * d * d / 3 * blocked;
    if (form + factor <= NEWTON_ALLOWANCE * plain) {
      Traits traits = traits(terms, form, plain, d * d, factor);
      return new LinearPlan(Curvature.MATRIX, true, sizes.rows(), traits);
    }
    double affordable = sizes.rows() * Math.min(1, (trip + plain) / gram);
    double sample = Math.min(sizes.rows(), Math.max(ROWS_PER_UNKNOWN * d, affordable));
    double build = trip + sample / sizes.rows() * gram + factor;
    return new LinearPlan(
        Curvature.NONE, true, (long) sample, traits(terms, plain, plain, form, build));
  }

  private static Traits traits(
      RowTerms terms, double pass, double product, double form, double preconditioner) {
    return Traits.of(pass, product)
        .withMatrices(form, preconditioner)
        .withIntercepts(terms.intercepts())
        .withRemote();
  }
}
