package org.unsaddle.problem.internal;

import java.util.function.Function;
import org.unsaddle.linalg.internal.Vectors;

/** The residuals r of a problem whose objective is ½‖r‖². */
public interface Residuals {
  /** The number of residuals. */
  int count();

  /** Whether an evaluation computes the Jacobian too, and so counts as a gradient. */
  default boolean comeWithJacobian() {
    return false;
  }

  /** Evaluates at x, which the caller then leaves unchanged. */
  Linearization at(double[] x);

  /** How well a Jacobian is wanted, if it has to come from differences. */
  enum Accuracy {
    /** Enough to steer, at one evaluation for each unknown. */
    ROUGH,
    /** Enough to converge, at two. */
    FINE,
    /** With a measured error, at six or more. */
    MEASURED
  }

  /**
   * The residuals at one point, to be read only, and the way to their Jacobian there.
   *
   * @param derivatives throws if the problem has no derivatives, and no run supplies them
   */
  record Linearization(double[] residuals, Function<Accuracy, Jacobian> derivatives) {
    /** The objective. */
    public double value() {
      return halfSquares(residuals);
    }

    /** The Jacobian, which may cost evaluations. */
    public Jacobian jacobian(Accuracy accuracy) {
      return derivatives.apply(accuracy);
    }
  }

  /** ½‖r‖². */
  static double halfSquares(double[] residuals) {
    return Vectors.dot(residuals, residuals) / 2;
  }
}
