package org.unsaddle.solver.internal.auto;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.run.Run;

/**
 * Adam over shuffled epochs, with a running average of the iterates. The average sheds the noise of
 * the steps, so a run that a budget cuts short returns a good point without a schedule. With a
 * preconditioner CCᵀ, it runs on the coordinates Cᵀx.
 */
final class AveragedAdam {
  private static final double PLAIN_STEP = 2e-3;
  private static final double PRECONDITIONED_STEP = 1e-2;
  private static final double MOMENTUM = 0.9;
  private static final double MEMORY = 0.999;

  /** An epoch that gains less than this fraction halves the step. */
  private static final double WORTHWHILE = 0.01;

  private static final int MOST_HALVINGS = 4;
  private static final int MOST_EPOCHS = 100;
  private static final double WINDOWS_PER_RUN = 8;
  private static final int STEPS_PER_AVERAGE = 4;
  private static final int STEPS_PER_REPORT = 16;

  private final Run run;
  private final @Nullable Preconditioner preconditioner;
  private final double[] x;
  private final double[] average;
  private final double[] gradient;
  private final double[] mean;
  private final double[] squares;
  private final int[] order;
  private final Batch batch;
  private long steps;
  private double recentValue = Double.NaN;

  AveragedAdam(Run run, double[] start, @Nullable Preconditioner preconditioner) {
    this.preconditioner = preconditioner;
    this.run = run;
    x = start.clone();
    average = start.clone();
    gradient = new double[x.length];
    mean = new double[x.length];
    squares = new double[x.length];
    order = IntStream.range(0, Math.toIntExact(run.oracle().terms())).toArray();
    batch = run.newBatch();
  }

  /** Returns the averaged iterate once epochs stop paying. */
  double[] descend(double startValue) {
    double previous = startValue;
    double firstStep = preconditioner == null ? PLAIN_STEP : PRECONDITIONED_STEP;
    int halvings = 0;
    for (int epoch = 0; epoch < MOST_EPOCHS && halvings <= MOST_HALVINGS; epoch++) {
      double value = epoch(Math.scalb(firstStep, -halvings));
      if (!(value < startValue)) {
        break;
      }
      halvings += previous - value < WORTHWHILE * Math.abs(previous) ? 1 : 0;
      previous = value;
    }
    return average;
  }

  /** Returns the mean value of the epoch's batches. */
  private double epoch(double stepSize) {
    shuffle();
    int size = Math.min(order.length, run.oracle().traits().openingBatch());
    int batches = order.length / size;
    double sum = 0;
    for (int i = 0; i < batches && Double.isFinite(sum); i++) {
      double value = run.oracle().evaluate(batch.set(order, i * size, size), x, gradient);
      sum += value;
      steps++;
      recentValue = steps == 1 ? value : 0.95 * recentValue + 0.05 * value;
      update(stepSize * Math.sqrt(1 - Math.pow(MEMORY, steps)) / (1 - Math.pow(MOMENTUM, steps)));
      if (steps % STEPS_PER_AVERAGE == 0) {
        // The window is a fixed share of the steps so far, so the start is forgotten.
        double weight = Math.min(1, WINDOWS_PER_RUN * STEPS_PER_AVERAGE / steps);
        Vectors.combine(1 - weight, average, weight, x, average);
      }
      if (steps % STEPS_PER_REPORT == 0) {
        run.advance(average, recentValue, Double.NaN);
      }
    }
    return sum / batches;
  }

  /** Simple loops, one for each array written, so that the compiler vectorises them. */
  private void update(double stepSize) {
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

  private void shuffle() {
    for (int i = order.length - 1; i > 0; i--) {
      int other = run.random().nextInt(i + 1);
      int index = order[i];
      order[i] = order[other];
      order[other] = index;
    }
  }
}
