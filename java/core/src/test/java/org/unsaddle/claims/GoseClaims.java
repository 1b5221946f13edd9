package org.unsaddle.claims;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unsaddle.Unsaddle;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.Result;

/** Yu, Zou and Gu, "Saving gradient and negative curvature computations". */
final class GoseClaims {
  private static final String PAPER = "GOSE";
  private static final int DESCENT_STEPS = 100_000;

  private GoseClaims() {}

  static Claim oneSearchWhenConvex(int seeds) {
    Table table = new Table("Solver", "Certified", "Fewest searches", "Most searches");
    int single = 0;
    List<String> solvers = List.of("gose", "gose-finite-sum", "gose-stochastic");
    for (String solver : solvers) {
      List<Result> runs =
          runs(seeds, seed -> fromZero(logistic(seed), Measure.options(solver, 1e-4, 1e-2, seed)));
      table.add("`" + solver + "`", certified(runs), searches(runs)[0], searches(runs)[seeds - 1]);
      single +=
          (int) runs.stream().filter(r -> r.isCertified() && searches(List.of(r))[0] == 1).count();
    }
    return new Claim(
        PAPER,
        "One curvature search on a convex problem",
        "Logistic regression on 500 random rows of 20 columns, with ε = 1e-4 and ε_H = 1e-2. It"
            + " holds if every run is certified after exactly one search.",
        table,
        single == seeds * solvers.size(),
        Table.format("%d of %d runs made exactly one.", single, seeds * solvers.size()));
  }

  static Claim octopus(int seeds, int... dimensions) {
    Table table =
        new Table("d", "Certified", "Most searches", "`gose` gradients", "Gradient descent steps");
    boolean holds = true;
    double last = 0;
    int firstStuck = Integer.MAX_VALUE;
    for (int d : dimensions) {
      List<Result> runs =
          runs(
              seeds,
              seed ->
                  Unsaddle.minimize(
                      Octopus.of(d),
                      Octopus.start(d, seed),
                      Measure.options("gose", 1e-4, 0.5, seed)));
      double most = searches(runs)[seeds - 1];
      double steps = Measure.median(seeds, seed -> descentSteps(Octopus.start(d, seed)));
      double gradients = Measure.median(seeds, seed -> runs.get(seed - 1).counts().gradients());
      table.add(d, certified(runs), most, gradients, steps);
      holds &= most <= d + 1;
      holds &= runs.stream().allMatch(r -> r.isCertified() && r.value() < (0.01 - d) * Octopus.NU);
      last = most;
      firstStuck = Double.isInfinite(steps) ? Math.min(firstStuck, d) : firstStuck;
    }
    return new Claim(
        PAPER,
        "At most d + 1 searches on the octopus, where gradient descent slows exponentially",
        "The octopus of Du et al., a chain of d saddles, from a random point of [−1, 1]^d, with ε ="
            + " 1e-4 and ε_H = 0.5. Gradient descent takes the step 1/(4e) until it has passed the"
            + " last saddle; \"never\" means not in 100,000 steps, by when its waiting coordinates"
            + " have underflowed to 0. It holds if every `gose` run is certified at a minimum"
            + " within d + 1 searches.",
        table,
        holds,
        Table.format("At most %.0f searches at d = %d.", last, dimensions[dimensions.length - 1])
            + (firstStuck < Integer.MAX_VALUE
                ? " From d = " + firstStuck + " the median run of gradient descent never arrives."
                : ""));
  }

  /** The steps that gradient descent takes past the octopus's last saddle, or infinity. */
  static double descentSteps(double[] x) {
    double[] gradient = new double[x.length];
    for (int step = 0; step < DESCENT_STEPS; step++) {
      if (Math.abs(x[x.length - 1]) > 2 * Octopus.TAU) {
        return step;
      }
      Octopus.evaluate(x, gradient);
      Vectors.axpy(-1 / (4 * Octopus.L), gradient, x);
    }
    return Double.POSITIVE_INFINITY;
  }

  static Claim oneStepLeaves(int trials) {
    double epsH = 1.9;
    double customary = epsH * epsH / Octopus.RHO;
    int byLemma = departures(trials, customary / 17, epsH);
    int byCustom = departures(trials, customary, epsH);
    Table table = new Table("ε", "Trials", "Left in one step");
    table.add("ε_H²/(17ρ), as the lemma allows", trials, byLemma);
    table.add("ε_H²/ρ, the customary choice", trials, byCustom);
    return new Claim(
        PAPER,
        "One step leaves the region of small gradient",
        "Random points with a gradient below ε around the saddles of the octopus, d = 10, where"
            + " λ_min = −2. One Lanczos search with ε_H = 1.9 and δ = 1e-6, and one step of ε_H/(2ρ) downhill,"
            + " with ρ = 70. It holds if, under Lemma 4.3's condition ε < ε_H²/(16ρ), every step"
            + " lowers f and ends on a gradient above ε.",
        table,
        byLemma == trials,
        Table.format(
            "%d of %d under the lemma's condition, but %d of %d with the customary ε_H = √(ρε).",
            byLemma, trials, byCustom, trials));
  }

  private static int departures(int trials, double eps, double epsH) {
    int d = 10;
    int left = 0;
    double[] gradient = new double[d];
    for (int seed = 1; seed <= trials; seed++) {
      RandomGenerator random = new SplittableRandom(seed);
      double[] x = new double[d];
      Vectors.randomUnit(random, x);
      // No eigenvalue near a saddle exceeds 2L, so the gradient is below ε.
      double radius = random.nextDouble() * eps / (2 * Octopus.L);
      Vectors.combine(1, Octopus.saddle(d, seed % d), radius, x, x);
      double before = Octopus.evaluate(x, gradient);
      Options options = Measure.options("gose", eps, epsH, seed).withParameters(Parameters.PAPER);
      Direction v = Measure.search(Octopus.of(d), x, options);
      if (v != null) {
        double sign = Vectors.dot(gradient, v.vector()) > 0 ? -1 : 1;
        Vectors.axpy(sign * epsH / (2 * Octopus.RHO), v.vector(), x);
        left += Octopus.evaluate(x, gradient) < before && Vectors.norm(gradient) > eps ? 1 : 0;
      }
    }
    return left;
  }

  static Claim fewerSearches(int seeds) {
    Table table = new Table("Solver", "Certified", "Searches", "Evaluations");
    List<String> solvers = List.of("gose-stochastic", "natasha2");
    double[] searches = new double[2];
    double[] work = new double[2];
    boolean solved = true;
    for (int i = 0; i < 2; i++) {
      String solver = solvers.get(i);
      List<Result> runs =
          runs(seeds, seed -> fromZero(pca(seed), Measure.options(solver, 1e-3, 2e-2, seed)));
      searches[i] = searches(runs)[seeds / 2];
      work[i] = Measure.median(seeds, seed -> evaluations(runs.get(seed - 1).counts()));
      solved &= runs.stream().allMatch(Result::isCertified);
      table.add("`" + solver + "`", certified(runs), searches[i], work[i]);
    }
    return new Claim(
        PAPER,
        "Fewer searches than a method that searches at every step",
        "Rank-3 PCA of 2,000 random rows of 20 columns, from zero, with ε = 1e-3 and ε_H = 2e-2."
            + " Natasha2 searches in every iteration. Both use Oja's algorithm, and evaluations"
            + " include the certificate. It holds if all runs are certified and GOSE searches less.",
        table,
        solved && searches[0] < searches[1],
        Table.format(
            "%.0f searches against %.0f, and %.2f times the evaluations.",
            searches[0], searches[1], work[0] / work[1]));
  }

  private static List<Result> runs(int seeds, IntFunction<Result> run) {
    return IntStream.rangeClosed(1, seeds).mapToObj(run).toList();
  }

  private static Result fromZero(Objective f, Options options) {
    return Unsaddle.minimize(f, new double[f.dimension()], options);
  }

  private static double[] searches(List<Result> runs) {
    return runs.stream().mapToDouble(r -> r.counts().curvatureSearches()).sorted().toArray();
  }

  private static double evaluations(Counts counts) {
    return counts.gradients() + counts.hessianProducts() + counts.values();
  }

  private static String certified(List<Result> runs) {
    return runs.stream().filter(Result::isCertified).count() + " of " + runs.size();
  }

  /** Gaussian rows whose column j has variance 1/(j + 1). */
  private static double[][] rows(int count, RandomGenerator random) {
    double[][] rows = new double[count][20];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextGaussian() / Math.sqrt(j + 1));
    }
    return rows;
  }

  private static Objective logistic(int seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[][] rows = rows(500, random);
    int[] labels =
        Arrays.stream(rows).mapToInt(row -> row[0] > random.nextGaussian() ? 1 : 0).toArray();
    return Models.classify(Dataset.of(Rows.of(rows), Labels.of(labels)))
        .withLoss(Loss.LOGISTIC)
        .withL2(1e-3);
  }

  private static Objective pca(int seed) {
    return Models.pca(Rows.of(rows(2000, new SplittableRandom(seed)))).withRank(3);
  }
}
