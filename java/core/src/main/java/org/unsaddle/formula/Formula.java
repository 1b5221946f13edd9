package org.unsaddle.formula;

import org.unsaddle.problem.Objective;

/**
 * An objective that is written as an {@link Expr}. Its gradient and Hessian products are exact, and
 * run on the solve's back end and threads. A sum or mean over the rows of {@link Expr#data} or
 * {@link Expr#gather} makes it a finite sum. Get one from {@link #of}; do not implement this.
 */
public interface Formula extends Objective {
  /**
   * The objective whose value is a 1 x 1 expression.
   *
   * @param unknowns all that it depends on. The point x holds them in this order, each by rows
   */
  static Formula of(Expr value, Expr... unknowns) {
    return new ExprFormula(value, null, unknowns);
  }

  /**
   * Half the sum of the squares of all entries of {@code residuals}, as a least-squares problem.
   *
   * @param unknowns all that they depend on. The point x holds them in this order, each by rows
   */
  static Formula leastSquares(Expr residuals, Expr... unknowns) {
    return new ExprFormula(residuals.square().sum().mul(0.5), residuals, unknowns);
  }

  /**
   * Returns the rows of any expression in this formula's unknowns, such as a prediction, at x. It
   * runs on the default back end.
   */
  double[][] evaluate(Expr expression, double[] x);
}
