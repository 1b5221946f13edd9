package org.unsaddle.solver.internal.auto;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.RunSampler;
import org.unsaddle.solver.internal.run.Halt;
import org.unsaddle.solver.internal.run.Run;

/**
 * Adam over shuffled epochs, with a running average of the iterates. The average sheds the noise of
 * the steps, so a run that a budget cuts short returns a good point without a schedule.
 */
final class AveragedAdam {
  private static final double PLAIN_STEP = 2e-3;
  private static final double PRECONDITIONED_STEP = 1e-2;

  /** An epoch that gains less than this fraction halves the step. */
  private static final double WORTHWHILE = 0.01;

  private static final int MOST_HALVINGS = 4;
  private static final int MOST_EPOCHS = 100;
  private static final double WINDOWS_PER_RUN = 8;
  private static final int STEPS_PER_AVERAGE = 4;
  private static final int STEPS_PER_REPORT = 64;

  private final Run run;
  private final AdamState state;
  private final double firstStep;
  private final int[] order;
  private final Batch batch;
  private long steps;
  private double recentValue = Double.NaN;

  AveragedAdam(Run run, double[] start, @Nullable Preconditioner preconditioner) {
    this.run = run;
    AdamState offered = run.oracle().adamState(start);
    state = offered != null ? offered : new GradientAdamState(run.oracle(), start, preconditioner);
    firstStep = preconditioner == null ? PLAIN_STEP : PRECONDITIONED_STEP;
    order = IntStream.range(0, Math.toIntExact(run.oracle().terms())).toArray();
    batch = run.newBatch();
  }

  /** Returns the averaged iterate once epochs stop paying. */
  double[] descend(double startValue) {
    try {
      runEpochs(startValue);
    } catch (Halt halt) {
      report();
      throw halt;
    }
    return state.average();
  }

  private void runEpochs(double startValue) {
    double previous = startValue;
    int halvings = 0;
    for (int epoch = 0; epoch < MOST_EPOCHS && halvings <= MOST_HALVINGS; epoch++) {
      double value = epoch(Math.scalb(firstStep, -halvings));
      if (!(value < startValue)) {
        break;
      }
      halvings += previous - value < WORTHWHILE * Math.abs(previous) ? 1 : 0;
      previous = value;
    }
  }

  /** Returns the mean value of the epoch's batches. */
  private double epoch(double stepSize) {
    RunSampler.shuffle(order, run.engine().files().runLength(), run.random());
    int size = Math.min(order.length, run.oracle().traits().openingBatch());
    int batches = order.length / size;
    double sum = 0;
    for (int i = 0; i < batches && Double.isFinite(sum); i++) {
      double t = steps + 1;
      double unbiased =
          Math.sqrt(1 - Math.pow(AdamState.MEMORY, t)) / (1 - Math.pow(AdamState.MOMENTUM, t));
      // The window is a fixed share of the steps so far, so the start is forgotten.
      double averaging =
          t % STEPS_PER_AVERAGE == 0 ? Math.min(1, WINDOWS_PER_RUN * STEPS_PER_AVERAGE / t) : 0;
      double value = state.step(batch.set(order, i * size, size), stepSize * unbiased, averaging);
      sum += value;
      steps++;
      recentValue = steps == 1 ? value : 0.95 * recentValue + 0.05 * value;
      if (steps % STEPS_PER_REPORT == 0) {
        report();
      }
    }
    return sum / batches;
  }

  private void report() {
    if (steps >= STEPS_PER_AVERAGE) {
      run.advance(state.average(), recentValue, Double.NaN);
    }
  }
}
