package org.unsaddle.cli.internal.options;

import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.solver.Options;
import picocli.CommandLine.Option;

/** What a run may spend, and its seed. */
public final class BudgetOptions {
  @Option(
      names = "--failure-probability",
      order = 402,
      paramLabel = "P",
      description = "How often a randomised certificate may be false; 1e-6 by default.")
  private @Nullable Double failureProbability;

  @Option(
      names = "--max-seconds",
      order = 403,
      paramLabel = "S",
      description = "Stop after S seconds of work, not counting loading.")
  private @Nullable Double maxSeconds;

  @Option(
      names = "--max-evaluations",
      order = 404,
      paramLabel = "N",
      description = "Stop after N gradients, products and values; a pass over n rows counts n.")
  private @Nullable Double maxEvaluations;

  @Option(names = "--seed", order = 405, paramLabel = "N", description = "0 by default.")
  private long seed;

  @Option(
      names = "--threads",
      order = 601,
      paramLabel = "N",
      description = "By default one for each core.")
  private int threads;

  /** The options as given. A value out of range is refused by the name of its flag. */
  public Options options() {
    Options options =
        Options.defaults()
            .withSeed(seed)
            .withThreads((int) Require.atLeast("--threads", threads, 0));
    if (failureProbability != null) {
      options = options.withFailureProbability(failureProbability);
    }
    if (maxSeconds != null) {
      options = options.withMaxSeconds(Require.nonNegative("--max-seconds", maxSeconds));
    }
    if (maxEvaluations != null) {
      double budget = Require.positive("--max-evaluations", maxEvaluations);
      options = options.withMaxEvaluations((long) Math.ceil(budget));
    }
    return options;
  }
}
