package org.unsaddle.claims;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.internal.Solve;
import org.unsaddle.solver.internal.spider.SpiderEstimate;

/** Fang, Li, Lin and Zhang, "SPIDER: near-optimal non-convex optimization". */
final class SpiderClaims {
  private static final String PAPER = "SPIDER";
  private static final String SOLVER = "spider-sfo";

  private SpiderClaims() {}

  static Claim estimatorError(int paths, double... inverseEps) {
    Table table = new Table("ε", "Steps", "Mean squared error at the refresh", "Largest mean");
    double worst = 0;
    for (double inverse : inverseEps) {
      double[] errors = meanSquaredErrors(paths, 1 / inverse);
      worst = Math.max(worst, Vectors.maxAbs(errors));
      table.add(
          "1/" + Math.round(inverse),
          errors.length,
          Table.format("%.2f ε²", errors[0]),
          Table.format("%.2f ε²", Vectors.maxAbs(errors)));
    }
    return new Claim(
        PAPER,
        "The estimator's mean squared error stays below ε² (Lemma 2)",
        Table.format(
            "One epoch of normalised steps on that stream, with the sizes and step of equation"
                + " (3.3) and n₀ = 1. The error is against the closed form, averaged over %,d paths."
                + " It holds if the mean is at most ε² at every step.",
            paths),
        table,
        worst <= 1,
        Table.format("At most %.2f ε².", worst));
  }

  /** The mean of ‖v − ∇f‖²/ε² at each step of an epoch. */
  private static double[] meanSquaredErrors(int paths, double eps) {
    double noise = Math.sqrt(Ridge.VARIANCE) / eps;
    double[] errors = new double[(int) noise];
    Objective f = Ridge.objective(new Measure.Tally());
    return Solve.inspect(
        f,
        new double[2],
        Measure.options(SOLVER, eps, 1, 1),
        run -> {
          Batch batch = run.newBatch();
          SpiderEstimate v = new SpiderEstimate(run.oracle());
          double[] gradient = new double[2];
          for (int path = 0; path < paths; path++) {
            double[] x = {1, 0};
            batch.draw(run.random(), (long) Math.ceil(2 * noise * noise));
            run.oracle().evaluate(batch, x, gradient);
            v.restart(x, gradient, batch);
            for (int k = 0; k < errors.length; k++) {
              double error = Vectors.distance(v.vector(), Ridge.gradient(x)) / eps;
              errors[k] += error * error / paths;
              Vectors.axpy(-eps / (Ridge.L * v.norm()), v.vector(), x);
              v.advance(x, batch.draw(run.random(), (long) Math.ceil(2 * noise)));
            }
          }
          return errors;
        });
  }

  static Claim squareRootOfTerms(int seeds, double... terms) {
    double[] spider = washboardCosts(SOLVER, Parameters.PAPER, seeds, terms);
    double[] descent = washboardCosts("gd", Parameters.PAPER, 1, terms);
    double[] adaptive = washboardCosts(SOLVER, Parameters.ADAPTIVE, seeds, terms);
    Table table = new Table("n", "`spider-sfo`, paper", "`gd`, paper", "`spider-sfo`, adaptive");
    table.addColumns(Measure.labels(terms), spider, descent, adaptive);
    table.addExponents("Exponent in n", terms, spider, descent, adaptive);
    double exponent = Measure.exponent(terms, spider);
    return new Claim(
        PAPER,
        "On a finite sum the count grows as √n",
        "The rippling slope, with σ = 1/2 and length 128. It holds if, with paper parameters, the"
            + " exponent in n is from 0.4 to 0.6.",
        table,
        Math.abs(exponent - 0.5) <= 0.1,
        Table.format(
            "It grows as n^%.2f; with adaptive parameters, as n^%.2f.",
            exponent, Measure.exponent(terms, adaptive)));
  }

  private static double[] washboardCosts(
      String solver, Parameters source, int seeds, double[] terms) {
    return Measure.medians(
        terms, seeds, (n, seed) -> new Washboard((int) n, 0.5, 128).cost(solver, source, seed));
  }

  static Claim onlineRate(int seeds, double... inverseEps) {
    double[] paper = Ridge.costs(SOLVER, Parameters.PAPER, seeds, inverseEps);
    double[] adaptive = Ridge.costs(SOLVER, Parameters.ADAPTIVE, seeds, inverseEps);
    Table table = new Table("ε", "`spider-sfo`, paper", "`spider-sfo`, adaptive");
    table.addColumns(Measure.inverses(inverseEps), paper, adaptive);
    table.addExponents("Exponent in 1/ε", inverseEps, paper, adaptive);
    double exponent = Measure.exponent(inverseEps, paper);
    return new Claim(
        PAPER,
        "Online the count grows as ε⁻³ at most",
        "The stream with the fading slope, from (1, 0). It holds if, with paper parameters, the"
            + " exponent in 1/ε is at most 3, to within 0.1.",
        table,
        exponent <= 3.1,
        Table.format(
            "It grows as ε^−%.2f; with adaptive parameters, as ε^−%.2f.",
            exponent, Measure.exponent(inverseEps, adaptive)));
  }
}
