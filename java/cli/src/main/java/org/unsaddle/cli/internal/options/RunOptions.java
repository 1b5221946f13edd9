package org.unsaddle.cli.internal.options;

import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.solver.Options;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The tolerances, budgets, seed and threads of a run or a check. */
public final class RunOptions {
  @Option(
      names = "--eps",
      order = 400,
      paramLabel = "E",
      description = "The tolerance on the gradient's norm. By default, a test without units.")
  private @Nullable Double eps;

  @Option(
      names = "--eps-h",
      order = 401,
      paramLabel = "E",
      description = "No curvature may lie below -E. By default, a test without units.")
  private @Nullable Double epsH;

  @Mixin private BudgetOptions budget = new BudgetOptions();

  /** For picocli. */
  public RunOptions() {}

  /** The options as given. A value out of range is refused by the name of its flag. */
  public Options options() {
    Options options = budget.options();
    if (eps != null) {
      options = options.withEps(Require.nonNegative("--eps", eps));
    }
    if (epsH != null) {
      options = options.withEpsH(Require.positive("--eps-h", epsH));
    }
    return options;
  }
}
