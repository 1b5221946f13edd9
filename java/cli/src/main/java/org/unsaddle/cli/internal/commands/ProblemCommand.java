package org.unsaddle.cli.internal.commands;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.TestSet;
import org.unsaddle.cli.internal.options.BackendOption;
import org.unsaddle.cli.internal.options.OutputOptions;
import org.unsaddle.cli.internal.options.ProblemOptions;
import org.unsaddle.cli.internal.options.RunOptions;
import org.unsaddle.cli.internal.options.TestOptions;
import org.unsaddle.cli.internal.output.Json;
import org.unsaddle.cli.internal.output.Report;
import org.unsaddle.cli.internal.output.ResultFolder;
import org.unsaddle.cli.internal.output.RunResult;
import org.unsaddle.cli.internal.output.Summary;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Interruption;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Predictor;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.store.internal.Folder;
import picocli.CommandLine.Mixin;

/** The steps of {@code fit} and {@code certify}: check, load, reach a verdict, save, report. */
public abstract class ProblemCommand extends Subcommand {
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private TestOptions test = new TestOptions();
  @Mixin private RunOptions run = new RunOptions();
  @Mixin private BackendOption backend = new BackendOption();
  @Mixin private OutputOptions output = new OutputOptions();

  ProblemCommand() {}

  /** Reads the data. */
  protected Problem load(Terminal terminal) throws IOException {
    return problemOptions.load(backend(), runOptions().threads(), terminal);
  }

  /** MODEL, DATA and their options. */
  protected final ProblemOptions problemOptions() {
    return problemOptions;
  }

  /** The back end that was asked for. */
  protected final Backend backend() {
    return backend.backend();
  }

  /** The tolerances, budgets, seed and threads that were asked for. */
  protected final Options runOptions() {
    return run.options().withBackend(backend());
  }

  /** Checks the command's own options and files, and returns {@code options} with them. */
  abstract Options configure(Options options, boolean hasFolder);

  /** Checks what earlier runs left in the folder. */
  abstract void enter(Folder folder, boolean overwrite);

  /** Sets up the model and does the work. */
  abstract RunResult work(Problem problem, Options options, Stopwatch setUp, Terminal terminal);

  @Override
  protected final int run(Terminal terminal) throws IOException {
    Stopwatch loading = Stopwatch.start();
    Options options = runOptions();
    Engine.preload(options.backend());
    problemOptions.check();
    test.check();
    Path out = output.folder();
    options = configure(options, out != null).withNotes(terminal::note);
    try (Folder folder = out == null ? null : Folder.claim(out)) {
      if (folder != null) {
        enter(folder, output.overwrite());
      }
      return loadAndWork(options, folder, loading, terminal);
    }
  }

  private int loadAndWork(
      Options options, @Nullable Folder folder, Stopwatch loading, Terminal terminal)
      throws IOException {
    try (Interruption signals = Interruption.watchLoading(() -> giveUp(loading, terminal));
        Problem problem = load(terminal)) {
      Optional<TestSet> testSet = test.load(problemOptions, problem, options.threads(), terminal);
      if (folder != null) {
        // A checkpoint needs it from the start. Its pass over the data is part of loading.
        problem.fingerprint();
      }
      int threads = backend.await(options.threads(), terminal);
      double loadSeconds = loading.seconds();

      Stopwatch setUp = Stopwatch.start();
      signals.beginWork();
      if (folder != null) {
        folder.requireSpace(
            ResultFolder.bytesNeeded(problemOptions.modelName(), problem.objective().dimension()));
      }
      testSet.ifPresent(set -> set.check(problem));
      Options watched = options.withCancellation(signals::isRequested);
      RunResult outcome = work(problem, watched, setUp, terminal);

      Report report =
          new Report(problemOptions, problem, options.withThreads(threads), outcome, loadSeconds);
      terminal.progress().show("finishing");
      report.warnings().forEach(terminal::warn);
      Optional<Predictor> predictor = predictor(problem, outcome.result(), terminal);
      predictor.ifPresent(model -> examine(report, model, threads, terminal));
      predictor.ifPresent(model -> testSet.ifPresent(set -> score(report, model, set, terminal)));
      return deliver(report, predictor, folder, terminal);
    }
  }

  /** Nothing that goes wrong after the run may cost the user its result. */
  private static Optional<Predictor> predictor(Problem problem, Result result, Terminal terminal) {
    try {
      return Optional.of(problem.predictor(result.x()));
    } catch (IllegalArgumentException | UncheckedIOException | OutOfMemoryError failure) {
      terminal.warn("the point gives no model: " + failure.getMessage());
      return Optional.empty();
    }
  }

  private static void examine(Report report, Predictor model, int threads, Terminal terminal) {
    try {
      report.findings().examine(report.problem(), model, report.outcome().result(), threads);
    } catch (IllegalArgumentException | OutOfMemoryError failure) {
      terminal.warn("the fit was not examined: " + failure.getMessage());
    }
  }

  private static void score(Report report, Predictor model, TestSet set, Terminal terminal) {
    try {
      report.setScore(set.scorer().apply(model));
    } catch (IllegalArgumentException | OutOfMemoryError failure) {
      terminal.warn("the test file was not scored: " + failure.getMessage());
    }
  }

  private int deliver(
      Report report, Optional<Predictor> predictor, @Nullable Folder folder, Terminal terminal)
      throws IOException {
    Result result = report.outcome().result();
    String text = output.json() || folder != null ? Json.text(report.toJson()) : "";
    IOException unsaved = null;
    if (folder != null) {
      try {
        ResultFolder.write(
            folder,
            report.outcome(),
            report.findings(),
            text,
            predictor.map(model -> problemOptions.toSave(model, report.problem())));
      } catch (IOException failure) {
        String rescue = ResultFolder.rescue(result.x());
        unsaved = new IOException(failure.getMessage() + ". " + rescue, failure);
      }
    }
    terminal.print(
        output.json() ? text : Summary.of(report, unsaved == null ? output.folder() : null));
    if (unsaved != null) {
      throw unsaved;
    }
    return result.isCertified() ? Exit.DONE : Exit.NOT_CERTIFIED;
  }

  private void giveUp(Stopwatch loading, Terminal terminal) {
    String message = "Not certified (cancelled): the data was still loading, so there is no point.";
    try {
      terminal.print(
          output.json() ? Json.text(Report.cancelled(message, loading.seconds())) : message + "\n");
    } catch (IOException failure) {
      terminal.error(message);
    }
  }
}
