package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;

/** Adam on any oracle's gradients, in float64. */
final class GradientAdamState implements AdamState {
  private final Oracle oracle;
  private final @Nullable Preconditioner preconditioner;
  private final double[] x;
  private final double[] average;
  private final double[] gradient;
  private final double[] mean;
  private final double[] squares;

  GradientAdamState(Oracle oracle, double[] start, @Nullable Preconditioner preconditioner) {
    this.oracle = oracle;
    this.preconditioner = preconditioner;
    x = start.clone();
    average = start.clone();
    gradient = new double[x.length];
    mean = new double[x.length];
    squares = new double[x.length];
  }

  /** Simple loops, one for each array written, so that the compiler vectorises them. */
  @Override
  public double step(Batch batch, double stepSize, double averaging) {
    double value = oracle.evaluate(batch, x, gradient);
    if (preconditioner != null) {
      preconditioner.solveLower(gradient);
    }
    Vectors.combine(MOMENTUM, mean, 1 - MOMENTUM, gradient, mean);
    accumulateSquares(gradient, squares);
    double[] step = gradient;
    normalise(mean, squares, step);
    if (preconditioner != null) {
      preconditioner.solveUpper(step);
    }
    Vectors.axpy(-stepSize, step, x);
    if (averaging > 0) {
      Vectors.combine(1 - averaging, average, averaging, x, average);
    }
    return value;
  }

  @Override
  public double[] average() {
    return average;
  }

  private static void accumulateSquares(double[] gradient, double[] squares) {
    for (int j = 0; j < squares.length; j++) {
      squares[j] = MEMORY * squares[j] + (1 - MEMORY) * gradient[j] * gradient[j];
    }
  }

  private static void normalise(double[] mean, double[] squares, double[] step) {
    for (int j = 0; j < step.length; j++) {
      step[j] = mean[j] / (Math.sqrt(squares[j]) + 1e-9);
    }
  }
}
