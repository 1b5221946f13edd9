package org.unsaddle.cli.internal.output;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.tuning.Tuning;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.TracePoint;

/**
 * What {@code fit} or {@code certify} reached.
 *
 * @param origin where the start, or the point to judge, came from
 * @param setUpSeconds the time between loading and the run
 * @param trace the progress of this run and of those that it resumed
 * @param earlierRuns how many runs it resumed
 * @param checkpointed whether it kept a checkpoint
 * @param tuning how the weight of a penalty was chosen, if it was
 */
public record RunResult(
    Result result,
    String origin,
    double setUpSeconds,
    List<TracePoint> trace,
    int earlierRuns,
    boolean checkpointed,
    @Nullable Tuning tuning) {

  public static RunResult of(Result result, String origin, double setUpSeconds) {
    return new RunResult(result, origin, setUpSeconds, result.trace(), 0, false, null);
  }

  public RunResult with(Tuning chosen) {
    return new RunResult(result, origin, setUpSeconds, trace, earlierRuns, checkpointed, chosen);
  }

  double solveSeconds() {
    return setUpSeconds + result.solveSeconds();
  }
}
