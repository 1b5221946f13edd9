package org.unsaddle.solver.internal.stochastic;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.solver.internal.metric.Variables;
import org.unsaddle.solver.internal.run.Run;

/** The variables z that a method moves: the user's own, or those of the metric. */
final class Coordinates {
  /** Parameters without units. Any other that the user fixes is in the user's own variables. */
  private static final Set<String> UNITLESS =
      Set.of(
          "metric",
          "batch",
          "mini-batch",
          "epoch-length",
          "sub-epochs",
          "retraction",
          "inner-epochs",
          "block-length",
          "curvature-batch",
          "pruning-batch",
          "pruning-steps",
          "mode",
          "option",
          "patience",
          "memory");

  /** Null for the plain method. */
  final @Nullable Variables variables;

  private final Oracle oracle;
  private final double[] x;

  /** With {@code mayChange}, the method's steps make sense in a metric. */
  Coordinates(Run run, Hyperparameters parameters, boolean mayChange) {
    boolean possible =
        !run.tuning().isPaper()
            && !run.proximal().isPresent()
            && UNITLESS.containsAll(run.options().fixedParameters().keySet());
    boolean changed =
        mayChange && parameters.isSecond("metric", possible, "1 (plain) or 2 (in the metric)");
    if (changed && !possible) {
      throw new Refusal(
          "metric 2 needs adaptive parameters, no proximal term, and no fixed step or constant");
    }
    variables = changed ? new Variables(run.oracle(), run.engine()) : null;
    oracle = variables == null ? run.oracle() : variables;
    x = new double[changed ? run.dimension() : 0];
  }

  boolean isPlain() {
    return variables == null;
  }

  /** The problem as a function of z. */
  Oracle oracle() {
    return oracle;
  }

  /** The user's point for z. After changing it, call {@link #moveTo}. */
  double[] toUser(double[] z) {
    if (variables == null) {
      return z;
    }
    Vectors.copy(variables.toUser(z), x);
    return x;
  }

  /** Makes z stand for the user's {@code point}, which in the metric becomes the origin. */
  void moveTo(double[] point, double[] z) {
    if (variables == null) {
      Vectors.copy(point, z);
    } else {
      variables.centreAt(point);
      Arrays.fill(z, 0);
    }
  }
}
