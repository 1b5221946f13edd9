package org.unsaddle.cli.internal.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import picocli.CommandLine.Option;

/** Where a solver starts, and how it is tuned. */
public final class SearchOptions {
  private static final List<String> STARTS = List.of("zero", "random");

  @Option(
      names = "--init",
      order = 301,
      paramLabel = "zero|random|FILE.npy",
      description = "The start. By default one that suits the model.")
  private @Nullable String init;

  @Option(
      names = "--curvature",
      order = 302,
      paramLabel = "FINDER",
      completionCandidates = Candidates.Finders.class,
      description = "How the solver looks for negative curvature: ${COMPLETION-CANDIDATES}.")
  private @Nullable String curvature;

  @Option(
      names = "--parameters",
      order = 303,
      paramLabel = "SOURCE",
      completionCandidates = Candidates.Sources.class,
      description = "Steps and batch sizes: adaptive, the default, or the formulas of the paper.")
  private String parameters = "adaptive";

  @Option(
      names = "--set",
      order = 304,
      paramLabel = "NAME=VALUE",
      description = "Fix one of the solver's steps, batch sizes or constants. Repeatable.")
  private List<String> fixed = new ArrayList<>();

  @Option(
      names = "--restarts",
      order = 305,
      paramLabel = "N",
      description = "Kick the minimum and descend again N times, and keep the lowest.")
  private int restarts;

  private @Nullable PointFile startFile;

  /** For picocli. */
  public SearchOptions() {}

  /**
   * Returns {@code options} with these. It also reads a start file, so that a bad one shows now.
   */
  public Options apply(Options options) {
    String source = new Candidates.Sources().choose(parameters);
    Options tuned = options.withParameters(Parameters.valueOf(source.toUpperCase(Locale.ROOT)));
    tuned = tuned.withRestarts((int) Require.atLeast("--restarts", restarts, 0));
    if (curvature != null) {
      tuned = tuned.withCurvature(new Candidates.Finders().choose(curvature));
    }
    for (String setting : fixed) {
      tuned = fix(tuned, setting);
    }
    if (init != null && !STARTS.contains(init) && startFile == null) {
      startFile = readStart(init);
    }
    return tuned;
  }

  /** The start; call {@link #apply} first. */
  public double[] start(Problem problem, long seed) {
    if (startFile != null) {
      return startFile.pointOf(problem);
    }
    if (init == null) {
      return problem.start(seed);
    }
    return init.equals("zero")
        ? new double[problem.objective().dimension()]
        : problem.randomStart(seed);
  }

  public String init() {
    return init == null ? "default" : init;
  }

  private static PointFile readStart(String name) {
    if (!name.equals("-") && Files.notExists(Path.of(name))) {
      throw new IllegalArgumentException(
          "--init takes zero, random or a file, and there is no file '"
              + name
              + "'."
              + Spelling.hint(name, STARTS));
    }
    return PointFile.read(Path.of(name));
  }

  private static Options fix(Options options, String setting) {
    int equals = setting.indexOf('=');
    try {
      if (equals > 0) {
        double value = Double.parseDouble(setting.substring(equals + 1));
        return options.withParameter(setting.substring(0, equals), value);
      }
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "the value in --set " + setting + " is not a number.", notANumber);
    }
    throw new IllegalArgumentException("--set takes NAME=VALUE, not '" + setting + "'.");
  }
}
