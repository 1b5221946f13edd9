package org.unsaddle.cli.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.linalg.Backend;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Runs each solver on each back end, so that none gains from its place in the order. */
final class TrialRunner {
  private static final double WARM_UP_SECONDS = 0.5;
  private static final int MOST_WARM_UP_RUNS = 20;

  private final Problem problem;
  private final double[] start;
  private final Options options;
  private final Terminal terminal;

  TrialRunner(Problem problem, double[] start, Options options, Terminal terminal) {
    this.problem = problem;
    this.start = start;
    this.options = options;
    this.terminal = terminal;
  }

  /** The back end to read the data for: the one that runs first. */
  static Backend storage(List<Backend> backends) {
    return inRunningOrder(backends).get(0);
  }

  /** Rows leave the heap for good when native code first reads them, and Java is best on it. */
  private static List<Backend> inRunningOrder(List<Backend> backends) {
    return backends.stream().sorted(Comparator.reverseOrder()).toList();
  }

  /** Returns the runs by solver, then by back end. After a cancellation, those made so far. */
  List<Trial> run(List<String> solvers, List<Backend> backends) {
    List<Trial> trials = new ArrayList<>();
    for (Backend backend : inRunningOrder(backends)) {
      List<Options> entrants =
          solvers.stream().map(options.withBackend(backend)::withSolver).toList();
      entrants.forEach(this::warmUp);
      for (Options entrant : entrants) {
        if (!isCancelled()) {
          trials.add(Trial.of(timed(entrant), problem.rows()));
        }
      }
    }
    trials.sort(
        Comparator.comparingInt((Trial trial) -> solvers.indexOf(trial.solver()))
            .thenComparingInt(trial -> backends.indexOf(Backend.named(trial.backend()))));
    return trials;
  }

  /** Lets the JVM compile the solver's code, on runs that are thrown away. */
  private void warmUp(Options entrant) {
    terminal.progress().show(name(entrant) + "warming up");
    double left = WARM_UP_SECONDS;
    for (int runs = 0; runs < MOST_WARM_UP_RUNS && left > 0 && !isCancelled(); runs++) {
      Result result = minimize(entrant.withMaxSeconds(Math.min(left, entrant.maxSeconds())));
      left -= result.solveSeconds() + result.certifySeconds();
    }
  }

  private Result timed(Options entrant) {
    // Otherwise this run would pay for collecting the garbage of the one before.
    System.gc();
    Options noted = entrant.withNotes(note -> terminal.note(name(entrant) + note));
    return minimize(terminal.progress().watch(noted, name(entrant)));
  }

  private Result minimize(Options entrant) {
    return Unsaddle.minimize(problem.objective(), start, entrant);
  }

  private boolean isCancelled() {
    return options.cancellation().getAsBoolean();
  }

  private static String name(Options entrant) {
    return entrant.solver() + " on " + entrant.backend().label() + ": ";
  }
}
