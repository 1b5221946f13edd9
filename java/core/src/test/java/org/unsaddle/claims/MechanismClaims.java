package org.unsaddle.claims;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.unsaddle.solver.Options;

/** What each part of a method is worth under adaptive parameters, measured by taking it away. */
final class MechanismClaims {
  private static final String SECTION = "Adaptive runs";
  private static final int COLUMNS = 10;
  private static final double CORRELATION = 0.95;
  private static final double EPS = 1e-6;

  private MechanismClaims() {}

  static Claim metric(int seeds, int terms, String... solvers) {
    RobustRegression problem = new RobustRegression(terms, COLUMNS, CORRELATION);
    Table table = new Table("Solver", "In the metric", "Plain");
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (String solver : solvers) {
      double inMetric = passes(problem, solver, EPS, seeds, options -> options);
      double plain = passes(problem, solver, EPS, seeds, with("metric", 1));
      table.add("`" + solver + "`", inMetric, plain);
      least = Math.min(least, plain / inMetric);
      most = Math.max(most, plain / inMetric);
    }
    return new Claim(
        SECTION,
        "The metric saves passes",
        Table.format(
                "Passes to ε = 1e-6 on Cauchy regression, as a user's sum of %,d terms in %d"
                    + " unknowns, with neighbouring columns correlated %.2f.",
                terms, COLUMNS, CORRELATION)
            + " Building the metric is counted. It holds if every solver takes fewer in it.",
        table,
        least > 1,
        Table.format("The plain methods take %.1f to %.1f times as many.", least, most));
  }

  static Claim retraction(int seeds, int terms) {
    RobustRegression problem = new RobustRegression(terms, COLUMNS, CORRELATION);
    Table table = new Table("Solver", "σ as measured", "No retraction", "σαm = 4 throughout");
    double[] sums = new double[3];
    for (String solver : new String[] {"natasha1", "natasha1-full", "natasha2"}) {
      double[] row = {
        passes(problem, solver, EPS, seeds, options -> options),
        passes(problem, solver, EPS, seeds, with("retraction", 1e-30)),
        passes(problem, solver, EPS, seeds, with("retraction", 4))
      };
      table.add("`" + solver + "`", row[0], row[1], row[2]);
      Arrays.setAll(sums, k -> sums[k] + row[k]);
    }
    return new Claim(
        SECTION,
        "Natasha's retraction saves passes",
        "The same problem. Adaptive parameters measure the non-convexity σ along the path, so the"
            + " retraction acts on the way down and fades near the minimum. It holds if that takes"
            + " a tenth fewer passes than no retraction.",
        table,
        sums[0] <= 0.9 * sums[1],
        Table.format(
            "It takes %.2f times the passes of none, and %.1f times if it is always on.",
            sums[0] / sums[1], sums[2] / sums[1]));
  }

  static Claim neonSamples(int seeds, int terms, double... tolerances) {
    RobustRegression problem = new RobustRegression(terms, COLUMNS, CORRELATION);
    Table table = new Table("ε", "Passes", "In full batches, %", "Passes with full batches only");
    boolean holds = true;
    double[] shares = new double[tolerances.length];
    for (int k = 0; k < tolerances.length; k++) {
      double eps = tolerances[k];
      double full = passes(problem, "neon-sgd", eps, seeds, with("batch", terms));
      double sampled = passes(problem, "neon-sgd", eps, seeds, options -> options);
      shares[k] = 100 * problem.fullShare();
      table.add(Table.format("%.0e", eps), sampled, shares[k], full);
      holds &= sampled < full;
    }
    return new Claim(
        SECTION,
        "NEON-SGD's samples save passes",
        Table.format("The same problem with %,d terms.", terms)
            + " A step needs a sample of about V/‖g‖² terms, so the last digits take all of them,"
            + " and there the method is gradient descent. The share is that of the last seed. It"
            + " holds if sampling takes fewer passes at every ε.",
        table,
        holds,
        Table.format(
            "Full batches are %.0f%% of the work at ε = %.0e, and %.0f%% at %.0e.",
            shares[0],
            tolerances[0],
            shares[shares.length - 1],
            tolerances[tolerances.length - 1]));
  }

  private static UnaryOperator<Options> with(String name, double value) {
    return options -> options.withParameter(name, value);
  }

  private static double passes(
      RobustRegression problem,
      String solver,
      double eps,
      int seeds,
      UnaryOperator<Options> change) {
    return Measure.median(
        seeds,
        seed -> {
          Options options = change.apply(Measure.options(solver, eps, 1e-2, seed));
          boolean stopped = Measure.descend(problem.objective(), problem.start(), options) != null;
          return stopped ? problem.passes() : Double.POSITIVE_INFINITY;
        });
  }
}
