package org.unsaddle.cli.compare;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.commands.Subcommand;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.Candidates;
import org.unsaddle.cli.internal.options.ProblemOptions;
import org.unsaddle.cli.internal.options.RunOptions;
import org.unsaddle.cli.internal.options.SearchOptions;
import org.unsaddle.cli.internal.output.OutputFolder;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Interruption;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.solver.Options;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.Staging;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs solvers and back ends on one problem from one start. */
@Command(
    name = "compare",
    header = "Run solvers and back ends on one problem, and write a report.",
    footer = {
      "",
      "Budgets apply to each run. Ctrl-C reports the runs made so far.",
      "",
      "Example:",
      "  unsaddle compare classify testdata/classes.libsvm --solvers auto,gose --out out/compare",
      "",
      "Exit status: 0 done, whatever the verdicts; 1 cancelled; 2 bad usage or input."
    })
public final class CompareCommand extends Subcommand {
  private static final String REPORT = "report.html";
  private static final List<String> FILES = List.of(REPORT, Tables.RUNS, Tables.TRACES);

  @Spec private CommandSpec command = CommandSpec.create();
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private SearchOptions search = new SearchOptions();
  @Mixin private RunOptions run = new RunOptions();

  @Option(
      names = "--solvers",
      order = 300,
      paramLabel = "A,B",
      completionCandidates = Candidates.Solvers.class,
      description = "Any of ${COMPLETION-CANDIDATES}. By default auto,gose,lbfgs.")
  private String solvers = "auto,gose,lbfgs";

  @Option(
      names = "--backends",
      order = 600,
      paramLabel = "X,Y",
      completionCandidates = Candidates.Backends.class,
      description = "Any of ${COMPLETION-CANDIDATES}. By default auto.")
  private String backends = "auto";

  @Option(
      names = "--out",
      order = 500,
      paramLabel = "DIR",
      description = "Write report.html, runs.csv and traces.csv in this folder.")
  private @Nullable Path out;

  @Option(names = "--overwrite", order = 502, description = "Replace an earlier report in DIR.")
  private boolean overwrite;

  /** For picocli. */
  public CompareCommand() {}

  @Override
  protected int run(Terminal terminal) throws IOException {
    problemOptions.check();
    if (out == null ? overwrite : out.toString().isEmpty()) {
      throw new IllegalArgumentException("name the report's folder with --out DIR.");
    }
    Options options = search.apply(run.options());
    List<String> solverNames = names(solvers, new Candidates.Solvers());
    List<Backend> loaded =
        names(backends, new Candidates.Backends()).stream()
            .map(name -> load(Backend.named(name), terminal))
            .distinct()
            .toList();

    try (Folder folder = out == null ? null : OutputFolder.claim(out, FILES, overwrite);
        Problem problem =
            problemOptions.load(TrialRunner.storage(loaded), options.threads(), terminal);
        Interruption signals = Interruption.watch()) {
      double[] start = search.start(problem, options.seed());
      TrialRunner runner =
          new TrialRunner(problem, start, options.withCancellation(signals::isRequested), terminal);
      List<String> arguments = command.root().commandLine().getParseResult().originalArgs();
      Comparison comparison =
          new Comparison(
              problemOptions.modelName(),
              problemOptions.data(),
              Provenance.facts(arguments, problem, loaded, options.threads()),
              runner.run(solverNames, loaded));
      // The table comes first, so that a full disk does not cost the user all the runs.
      terminal.print(Tables.text(comparison));
      if (folder != null && !comparison.trials().isEmpty()) {
        save(comparison, folder);
        terminal.print("\nReport: " + folder.path().resolve(REPORT) + "\n");
      }
      return signals.isRequested() ? Exit.NOT_CERTIFIED : Exit.DONE;
    }
  }

  private static List<String> names(String list, Candidates known) {
    return Stream.of(list.strip().split("\\s*,\\s*", -1)).map(known::choose).distinct().toList();
  }

  /** The back end that runs for the one asked. One that cannot load is refused before any work. */
  private static Backend load(Backend asked, Terminal terminal) {
    try (Engine engine = Engine.open(asked, 1)) {
      if (engine.isFallback()) {
        terminal.note(engine.reason());
      }
      return engine.backend();
    }
  }

  private static void save(Comparison comparison, Folder folder) throws IOException {
    try (Staging staging = folder.stage()) {
      staging.add(Tables.RUNS, Tables.runs(comparison));
      staging.add(Tables.TRACES, Tables.traces(comparison));
      staging.add(REPORT, HtmlPage.render(comparison));
      staging.commit();
    }
  }
}
