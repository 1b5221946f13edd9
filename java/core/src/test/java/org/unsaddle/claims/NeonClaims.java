package org.unsaddle.claims;

import java.util.stream.IntStream;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;

/** Xu, Jin and Yang, "First-order stochastic algorithms for escaping from saddle points". */
final class NeonClaims {
  private static final String PAPER = "NEON";
  private static final double GAMMA = 0.2;

  private NeonClaims() {}

  static Claim nearLinearInDimension(int seeds, double... dimensions) {
    double[] gradients =
        Measure.medians(dimensions, seeds, (d, seed) -> searchCost("neon", (int) d, GAMMA, seed));
    Table table = new Table("d", "Gradients");
    table.addColumns(Measure.labels(dimensions), gradients);
    table.addExponents("Exponent in d", dimensions, gradients);
    double exponent = Measure.exponent(dimensions, gradients);
    return new Claim(
        PAPER,
        "Negative curvature from gradients alone, at a cost near linear in d",
        "One `neon` search with paper parameters at a saddle with one eigenvalue −0.2 and the rest"
            + " spread evenly over [0, 1]. The function offers gradients only, each of cost d. It"
            + " holds if the directions are right and the count grows more slowly than d^0.2.",
        table,
        exponent < 0.2,
        Table.format(
            "From %.0f gradients at d = %,.0f to %.0f at d = %,.0f: the work grows as d^%.2f.",
            gradients[0],
            dimensions[0],
            gradients[gradients.length - 1],
            dimensions[dimensions.length - 1],
            1 + exponent));
  }

  static Claim againstNoisySgd(int seeds, double... dimensions) {
    double[] neon = Measure.medians(dimensions, seeds, (d, s) -> escapeCost("neon-sgd", d, s));
    double[] noisy = Measure.medians(dimensions, seeds, (d, s) -> escapeCost("noisy-sgd", d, s));
    Table table = new Table("d", "`neon-sgd`", "`noisy-sgd`");
    table.addColumns(Measure.labels(dimensions), neon, noisy);
    table.addExponents("Exponent in d", dimensions, neon, noisy);
    double ours = Measure.exponent(dimensions, neon);
    double theirs = Measure.exponent(dimensions, noisy);
    int last = dimensions.length - 1;
    return new Claim(
        PAPER,
        "Noisy SGD pays a power of d to leave a saddle, and NEON does not",
        "Gradients from that saddle until f has fallen halfway to its minimum, with adaptive"
            + " parameters, no metric and exact gradients. Noisy SGD's bound has a power of d in it, but"
            + " its step need not shrink with d as its theorem asks. It holds if noisy SGD's"
            + " exponent in d exceeds NEON's by 0.5 or more.",
        table,
        theirs >= ours + 0.5,
        Table.format(
            "Gradients grow as d^%.2f for noisy SGD and d^%.2f for NEON; at d = %,.0f they are %,.0f"
                + " and %,.0f.",
            theirs, ours, dimensions[last], noisy[last], neon[last]));
  }

  static Claim squareRootOfTheSteps(int seeds, double... ratios) {
    double[] neon = Measure.medians(ratios, seeds, (r, s) -> searchCost("neon", 1000, 1 / r, s));
    double[] plus =
        Measure.medians(ratios, seeds, (r, s) -> searchCost("neon-plus", 1000, 1 / r, s));
    Table table = new Table("L/γ", "`neon`", "`neon-plus`");
    table.addColumns(Measure.labels(ratios), neon, plus);
    table.addExponents("Exponent in L/γ", ratios, neon, plus);
    double slow = Measure.exponent(ratios, neon);
    double fast = Measure.exponent(ratios, plus);
    return new Claim(
        PAPER,
        "NEON+ needs about the square root of NEON's steps",
        "Gradients of one search with paper parameters at such a saddle, with d = 1,000 and the"
            + " eigenvalue −γ. It holds if NEON+'s exponent in L/γ is from 0.4 to 0.65 of NEON's.",
        table,
        fast >= 0.4 * slow && fast <= 0.65 * slow,
        Table.format("The steps grow as (L/γ)^%.2f against (L/γ)^%.2f.", fast, slow));
  }

  /** The gradients of one search, or infinity unless its direction truly has the curvature. */
  private static double searchCost(String finder, int d, double gamma, int seed) {
    Options options =
        Measure.options("neon-sgd", 1, gamma, seed)
            .withCurvature(finder)
            .withParameters(Parameters.PAPER)
            .withParameter("finder-smoothness", 1);
    Measure.Tally tally = new Measure.Tally();
    Direction found = Measure.search(saddle(d, gamma, tally), new double[d], options);
    if (found == null) {
      return Double.POSITIVE_INFINITY;
    }
    double[] v = found.vector();
    double curvature =
        IntStream.range(0, d).mapToDouble(j -> eigenvalue(j, d, gamma) * v[j] * v[j]).sum();
    return curvature <= -gamma / 2 ? tally.count() : Double.POSITIVE_INFINITY;
  }

  private static double escapeCost(String solver, double dimension, int seed) {
    int d = (int) dimension;
    Options options = Measure.options(solver, 1e-3, GAMMA / 2, seed);
    options = solver.equals("neon-sgd") ? options.withParameter("metric", 1) : options;
    boolean[] escaped = {false};
    double cost =
        Measure.cost(
            tally ->
                Objective.of(
                    d,
                    (x, gradient) -> {
                      tally.add(1);
                      double value = evaluate(GAMMA, x, gradient);
                      if (value < -GAMMA / 8) {
                        escaped[0] = true;
                        tally.end();
                      }
                      return value;
                    }),
            new double[d],
            options);
    return escaped[0] ? cost : Double.POSITIVE_INFINITY;
  }

  private static Objective saddle(int d, double gamma, Measure.Tally tally) {
    return Objective.of(
        d,
        (x, gradient) -> {
          tally.add(1);
          return evaluate(gamma, x, gradient);
        });
  }

  /** A quadratic plus γx₀⁴/4, whose minimum is −γ/4. */
  private static double evaluate(double gamma, double[] x, double[] gradient) {
    for (int j = 0; j < x.length; j++) {
      gradient[j] = eigenvalue(j, x.length, gamma) * x[j];
    }
    double cube = gamma * x[0] * x[0] * x[0];
    double value = Vectors.dot(x, gradient) / 2 + cube * x[0] / 4;
    gradient[0] += cube;
    return value;
  }

  private static double eigenvalue(int j, int d, double gamma) {
    return j == 0 ? -gamma : (j - 1.0) / (d - 2);
  }
}
