package org.unsaddle.claims;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.Backend;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.internal.Solve;
import org.unsaddle.solver.internal.Solvers;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;

/** Counts the evaluations that a solver asks for, and summarises such counts. */
final class Measure {
  /** A run that needs more evaluations than this counts as never ending. */
  static final long PATIENCE = 400_000_000;

  private Measure() {}

  /** Options under which a seed fixes the run on any machine. */
  static Options options(String solver, double eps, double epsH, long seed) {
    return Options.defaults()
        .withSolver(solver)
        .withEps(eps)
        .withEpsH(epsH)
        .withSeed(seed)
        .withBackend(Backend.JAVA)
        .withThreads(1);
  }

  /** Runs the solver alone, without the certificate, and returns its point; null if it stalled. */
  static double @Nullable [] descend(Objective f, double[] start, Options options) {
    double[] x = start.clone();
    Driver driver = Solvers.named(options.solver()).factory().get();
    Options patient = options.withParameter("patience", PATIENCE);
    return Solve.inspect(f, x, patient, run -> driver.descend(run, x)) == Ending.CONVERGED
        ? x
        : null;
  }

  /** The evaluations that the solver alone takes to stop, or infinity. */
  static double cost(Function<Tally, Objective> problem, double[] start, Options options) {
    Tally tally = new Tally();
    try {
      boolean stopped = descend(problem.apply(tally), start, options) != null;
      return stopped ? tally.count : Double.POSITIVE_INFINITY;
    } catch (Over over) {
      return tally.count > PATIENCE ? Double.POSITIVE_INFINITY : tally.count;
    }
  }

  /** One search with the options' finder. */
  static @Nullable Direction search(Objective f, double[] x, Options options) {
    return Solve.inspect(f, x, options, run -> run.findNegativeCurvature(x));
  }

  /** The median over the seeds from 1 on. */
  static double median(int seeds, IntToDoubleFunction trial) {
    return IntStream.rangeClosed(1, seeds).mapToDouble(trial).sorted().toArray()[seeds / 2];
  }

  /** The median over the seeds at each of some settings. */
  static double[] medians(double[] settings, int seeds, Trial trial) {
    return Arrays.stream(settings).map(at -> median(seeds, seed -> trial.run(at, seed))).toArray();
  }

  /** The least-squares slope of log y against log x. */
  static double exponent(double[] x, double[] y) {
    double centre = Arrays.stream(x).map(Math::log).average().orElseThrow();
    double moment = 0;
    double spread = 0;
    for (int i = 0; i < x.length; i++) {
      double offset = Math.log(x[i]) - centre;
      moment += offset * Math.log(y[i]);
      spread += offset * offset;
    }
    return moment / spread;
  }

  /** Labels for whole numbers. */
  static List<Double> labels(double[] settings) {
    return Arrays.stream(settings).boxed().toList();
  }

  /** Labels for the inverses of whole numbers. */
  static List<String> inverses(double[] settings) {
    return Arrays.stream(settings).mapToObj(k -> k == 1 ? "1" : "1/" + Math.round(k)).toList();
  }

  /** One run of an experiment. */
  @FunctionalInterface
  interface Trial {
    double run(double setting, int seed);
  }

  /** The evaluations of single terms that a problem has served. */
  static final class Tally {
    private long count;

    void add(long evaluations) {
      count += evaluations;
      if (count > PATIENCE) {
        end();
      }
    }

    /** Ends the run from inside its problem. */
    void end() {
      throw new Over();
    }

    long count() {
      return count;
    }
  }

  private static final class Over extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
