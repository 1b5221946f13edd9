package org.unsaddle.formula;

import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.GraphObjective;

/** The one implementation of {@link Formula}. */
final class ExprFormula extends GraphObjective implements Formula {
  ExprFormula(Expr value, @Nullable Expr residuals, Expr[] unknowns) {
    super(value.node(), residuals == null ? null : residuals.node(), Expr.nodes(unknowns));
  }

  @Override
  public double[][] evaluate(Expr expression, double[] x) {
    return evaluate(expression.node(), x);
  }
}
