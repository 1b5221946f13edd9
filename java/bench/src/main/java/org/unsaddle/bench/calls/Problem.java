package org.unsaddle.bench.calls;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;

/** A test problem at one size. Entrants see only its value and gradient. */
record Problem(
    String name,
    Objective.ValueAndGradient function,
    double[] start,
    double[] lower,
    double[] upper) {
  private static final double FALL = 1e-6;

  /** The problem in n unknowns, for as long as {@code engine} is open. */
  static Problem of(Definition definition, int n, Engine engine) {
    Expr x = Expr.unknown(n, 1);
    Map<String, Column> names = definition.evaluate(x);
    double[] lower = names.getOrDefault("lower", Column.of(Double.NEGATIVE_INFINITY)).repeated(n);
    double[] upper = names.getOrDefault("upper", Column.of(Double.POSITIVE_INFINITY)).repeated(n);
    double[] start = Objects.requireNonNull(names.get("start")).repeated(n);
    Proximal.box(lower, upper).apply(start, 1);
    Formula formula = Formula.of(Objects.requireNonNull(names.get("f")).expr(), x);
    Oracle oracle = OracleSource.of(formula).open(engine);
    return new Problem(
        definition.name(),
        (at, gradient) -> oracle.evaluate(Batch.ALL, at, gradient),
        start,
        lower,
        upper);
  }

  boolean isBounded() {
    return Arrays.stream(lower).anyMatch(Double::isFinite)
        || Arrays.stream(upper).anyMatch(Double::isFinite);
  }

  /** The gradient norm that every entrant has to reach. */
  double eps() {
    double[] gradient = new double[start.length];
    function.evaluate(start, gradient);
    return FALL * Math.max(1, norm(start, gradient));
  }

  /** The norm of the gradient, less the entries that a bound holds. */
  double norm(double[] x, double[] gradient) {
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      boolean held = gradient[j] > 0 ? x[j] <= lower[j] : gradient[j] < 0 && x[j] >= upper[j];
      squares += held ? 0 : gradient[j] * gradient[j];
    }
    return Math.sqrt(squares);
  }
}
