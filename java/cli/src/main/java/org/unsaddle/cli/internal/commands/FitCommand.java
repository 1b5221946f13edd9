package org.unsaddle.cli.internal.commands;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.Candidates;
import org.unsaddle.cli.internal.options.SearchOptions;
import org.unsaddle.cli.internal.options.Spelling;
import org.unsaddle.cli.internal.output.OutputFolder;
import org.unsaddle.cli.internal.output.ResultFolder;
import org.unsaddle.cli.internal.output.RunResult;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.cli.internal.tuning.PathSearch;
import org.unsaddle.cli.internal.tuning.Penalty;
import org.unsaddle.cli.internal.tuning.Tuning;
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

  @Option(
      names = "--tune",
      order = 109,
      paramLabel = "l1|l2",
      description = "classify, regress, complete: choose --l1 or --l2 on held-out rows.")
  private @Nullable String tune;

  @Mixin private SearchOptions search = new SearchOptions();

  private @Nullable Resumption resumption;

  /** For picocli. */
  public FitCommand() {}

  @Override
  final Options configure(Options options, boolean hasFolder) {
    if (resume && !hasFolder) {
      throw new IllegalArgumentException("--resume needs --out, the folder with the checkpoint.");
    }
    penalty();
    return search.apply(options.withSolver(new Candidates.Solvers().choose(solver)));
  }

  @Override
  final void enter(Folder folder, boolean overwrite) {
    resumption = Resumption.open(folder, resume, overwrite);
    problemOptions().keepDefaults(resumption.defaults());
    if (!overwrite && !resumption.isResuming()) {
      OutputFolder.requireNone(folder, ResultFolder.FILES);
    }
  }

  @Override
  final RunResult work(Problem problem, Options options, Stopwatch setUp, Terminal terminal) {
    Tuning tuning = tune(problem, setUp.charge(options), terminal);
    if (tuning == null) {
      return solve(problem, new double[0], options, setUp, terminal);
    }
    long budget = options.maxEvaluations();
    Options left =
        budget == Long.MAX_VALUE
            ? options
            : options.withMaxEvaluations(Math.max(1, budget - tuning.evaluations()));
    return solve(problem, tuning.start(), left, setUp, terminal).with(tuning);
  }

  /** The penalty that --tune names, once that is known to suit the other options. */
  private @Nullable Penalty penalty() {
    if (tune == null) {
      return null;
    }
    String name = Spelling.choose("penalty to --tune", tune, List.of("l1", "l2"));
    String model = problemOptions().modelName();
    if (!PathSearch.MODELS.contains(model) || (name.equals("l1") && model.equals("complete"))) {
      throw new IllegalArgumentException(
          "--tune chooses --l1 or --l2 for classify and regress, and --l2 for complete.");
    }
    if (problemOptions().isGiven("--" + name)) {
      throw new IllegalArgumentException(
          "--tune " + name + " chooses --" + name + "; give only one of them.");
    }
    return name.equals("l1") ? Penalty.L1 : Penalty.L2;
  }

  /** Sets the weight that --tune asks for. A resumed run keeps the one that was chosen then. */
  private @Nullable Tuning tune(Problem problem, Options options, Terminal terminal) {
    Penalty penalty = penalty();
    if (penalty == null) {
      return null;
    }
    if (problem.dataset().isEmpty() && problem.ratings().isEmpty()) {
      throw new IllegalArgumentException(
          "--tune needs the rows in this process; use fit, on a sample if need be.");
    }
    if (resumption != null && resumption.isResuming()) {
      penalty.set(problem, resumption.number(penalty.label()).orElse(0));
      options.notes().accept("--tune keeps the --" + penalty.label() + " of the checkpoint.");
      return null;
    }
    Tuning tuning =
        PathSearch.run(
            problem,
            penalty,
            problemOptions().modelOptions()::apply,
            options,
            terminal.progress()::show);
    penalty.set(problem, tuning.weight());
    return tuning;
  }

  /** Minimizes from the checkpoint, or else from --init, {@code near} or the model's start. */
  private RunResult solve(
      Problem problem, double[] near, Options quiet, Stopwatch setUp, Terminal terminal) {
    Options options = terminal.progress().watch(quiet, "");
    Objective objective = problem.objective();
    boolean resuming = resumption != null && resumption.isResuming();
    boolean warm = near.length > 0 && !problemOptions().isGiven("--init");
    double[] start = resuming ? new double[0] : warm ? near : search.start(problem, options.seed());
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
    return new RunResult(result, origin, setUpSeconds, run.trace(), resumption.runs(), true, null);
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
