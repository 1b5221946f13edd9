package org.unsaddle.solver.internal.stochastic;

import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Run;

/** A method's step size. It grows while epochs succeed, and is cut when one diverges. */
public final class StepRule {
  private static final double CAUTIOUS = 1.1;
  private static final double BOLD = 2;

  /** After this many successes in a row, the last cut says nothing about the present. */
  private static final int STREAK = 12;

  private static final double LARGEST = 1e100;
  private static final int MOST_FAILURES = 50;

  private final Run run;
  private final Hyperparameters parameters;
  private final Constants constants;
  private double firstStep;
  private double factor;
  private int successes;
  private int failures;

  StepRule(Run run, Hyperparameters parameters, Constants constants) {
    this.run = run;
    this.parameters = parameters;
    this.constants = constants;
    reset();
  }

  void reset() {
    firstStep = Double.NaN;
    factor = 1;
    successes = STREAK;
    failures = 0;
  }

  /** The step size: the user's, the theorem's, or an adaptive one that starts from 1/L. */
  public double size(DoubleSupplier paper) {
    return size(paper, () -> 1 / constants.smoothness());
  }

  /** The step size, where the adaptive one starts from {@code first}. */
  public double size(DoubleSupplier paper, DoubleSupplier first) {
    return parameters.real(
        "step",
        () -> factor * paper.getAsDouble(),
        () -> {
          firstStep = Double.isNaN(firstStep) ? first.getAsDouble() : firstStep;
          return factor * firstStep;
        });
  }

  /** Sets x to prox(x − step·direction). Returns false, to end the epoch, if that is not finite. */
  public boolean move(double[] x, double step, double[] direction) {
    Vectors.axpy(-step, direction, x);
    if (!Double.isFinite(Vectors.dot(x, x))) {
      return false;
    }
    run.proximal().apply(x, step);
    return true;
  }

  void succeed(boolean mayGrow) {
    failures = 0;
    if (mayGrow && parameters.adapts("step")) {
      factor = Math.min(LARGEST, factor * (++successes > STREAK ? BOLD : CAUTIOUS));
    }
  }

  /** Shortens the step. Returns false once that has failed too often in a row. */
  boolean cut() {
    if (run.tuning().isPaper() && factor == 1) {
      run.tuning().note("The theorem's step diverges, so L is too small. The step is cut.");
    }
    successes = 0;
    factor /= ++failures > 2 ? 4 : 2;
    return failures < MOST_FAILURES;
  }
}
