package org.unsaddle.cli.internal.commands;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.Candidates;
import org.unsaddle.cli.internal.options.SearchOptions;
import org.unsaddle.cli.internal.output.OutputFolder;
import org.unsaddle.cli.internal.output.ResultFolder;
import org.unsaddle.cli.internal.output.RunResult;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.store.internal.CheckpointedRun;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.Identity;
import org.unsaddle.store.internal.Resumption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a model. A subclass may load the problem in another way. */
@Command(
    name = "fit",
    header = "Fit a model, and certify that the result is a local minimum.",
    footer = {
      "",
      "Examples:",
      "  unsaddle fit classify testdata/classes.libsvm --test testdata/classes-test.libsvm",
      "  unsaddle fit complete testdata/ratings.csv --rank 2 --out out/ratings",
      "",
      "Exit status: 0 certified, 1 not certified, 2 bad usage or input."
    })
public class FitCommand extends ProblemCommand {
  @Option(
      names = "--solver",
      order = 300,
      paramLabel = "SOLVER",
      completionCandidates = Candidates.Solvers.class,
      description = "${COMPLETION-CANDIDATES}. By default auto.")
  private String solver = "auto";

  @Option(
      names = "--resume",
      order = 501,
      description = "Go on from the checkpoint in DIR, or start afresh if it has none.")
  private boolean resume;

  @Mixin private SearchOptions search = new SearchOptions();

  private @Nullable Resumption resumption;

  /** For picocli. */
  public FitCommand() {}

  @Override
  final Options configure(Options options, boolean hasFolder) {
    if (resume && !hasFolder) {
      throw new IllegalArgumentException("--resume needs --out, the folder with the checkpoint.");
    }
    return search.apply(options.withSolver(new Candidates.Solvers().choose(solver)));
  }

  @Override
  final void enter(Folder folder, boolean overwrite) {
    resumption = Resumption.open(folder, resume, overwrite);
    if (!overwrite && !resumption.isResuming()) {
      OutputFolder.requireNone(folder, ResultFolder.FILES);
    }
  }

  @Override
  final RunResult work(Problem problem, Options options, Stopwatch setUp) {
    Objective objective = problem.objective();
    boolean resuming = resumption != null && resumption.isResuming();
    double[] start = resuming ? new double[0] : search.start(problem, options.seed());
    Options left = setUp.charge(options);
    double setUpSeconds = setUp.seconds();
    if (resumption == null) {
      Result result = unlessCancelled(() -> Unsaddle.minimize(objective, start, left), left);
      return RunResult.of(result, search.init(), setUpSeconds);
    }
    Identity identity = new Identity(problem.description(), Identity.spell(problem.fingerprint()));
    CheckpointedRun run = new CheckpointedRun(resumption, objective, identity, left);
    Result result = unlessCancelled(() -> run.minimize(start), left);
    String origin = resuming ? Resumption.FILE : search.init();
    return new RunResult(result, origin, setUpSeconds, run.trace(), resumption.runs(), true);
  }

  /** A signal also stops a cluster, whose failure is then no news. */
  private static Result unlessCancelled(Supplier<Result> solve, Options options) {
    try {
      return solve.get();
    } catch (SolveException failure) {
      if (options.cancellation().getAsBoolean()) {
        return failure.result();
      }
      throw failure;
    }
  }
}
