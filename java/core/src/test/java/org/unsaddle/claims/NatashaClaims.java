package org.unsaddle.claims;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;

/** Allen-Zhu, "Natasha" and "Natasha 2". */
final class NatashaClaims {
  private static final double UNIT_LENGTH = 512;

  /** The slope is at least this many times 1/σ long, so that its ends do not dominate. */
  private static final double RIPPLES = 32;

  private NatashaClaims() {}

  static Claim slowerGrowthInSigma(int seeds, int terms, double... inverseSigmas) {
    Race race = Race.run(seeds, terms, inverseSigmas);
    double natasha = Measure.exponent(race.sigmas(), race.natasha());
    double repeat = Measure.exponent(race.sigmas(), race.repeat());
    return new Claim(
        "Natasha 1",
        "Above σ = L/√n, Natasha's count grows more slowly in σ than repeatSVRG's",
        Table.format(
                "A long slope that ripples with curvature ±σ, as a sum of n = %,d terms with L = 2,"
                    + " so that L/√n = 1/%.0f.",
                terms, Math.sqrt(terms) / Washboard.L)
            + " Counts are for each 512 of its length. The bounds grow as σ^(1/3) for Natasha and"
            + " as σ^(1/2) to σ for repeatSVRG; adaptive parameters are not told σ. It holds if, with"
            + " paper parameters, Natasha's exponent is lower by 1/6 or more.",
        race.table(),
        natasha <= repeat - 1.0 / 6,
        Table.format("σ^%.2f against σ^%.2f.", natasha, repeat));
  }

  static Claim threshold(int seeds, int terms, double... inverseSigmas) {
    Race race = Race.run(seeds, terms, inverseSigmas);
    int[] settings = new int[2];
    int[] asClaimed = new int[2];
    for (int i = 0; i < inverseSigmas.length; i++) {
      int side = race.sigmas()[i] > Washboard.L / Math.sqrt(terms) ? 1 : 0;
      settings[side]++;
      asClaimed[side] += (race.natasha()[i] < race.repeat()[i]) == (side == 1) ? 1 : 0;
    }
    return new Claim(
        "Natasha 1",
        "repeatSVRG is the cheaper below σ = L/√n, and Natasha above",
        "The same problem, on both sides. Natasha's gain comes from its ∛(σ²n/24L²) sub-epochs,"
            + " which reach 2 only at σ = 14·L/√n. It holds if, with paper parameters, the cheaper"
            + " method is the one claimed at every σ.",
        race.table(),
        Arrays.equals(settings, asClaimed),
        Table.format(
            "repeatSVRG is cheaper at %d of %d values below, and Natasha at %d of %d above.",
            asClaimed[0], settings[0], asClaimed[1], settings[1]));
  }

  static Claim leavesSaddles(int seeds) {
    Table table = new Table("Solver", "Runs", "Ended at a local minimum");
    int natasha = minimaReached("natasha2", seeds);
    int sgd = minimaReached("sgd", seeds);
    table.add("`natasha2`", seeds, natasha);
    table.add("`sgd`", seeds, sgd);
    return new Claim(
        "Natasha 2",
        "Online, it leaves saddles",
        "A stream with mean 2(1 + x²)^(−1/8) + y²/4, from its saddle at the origin, which no"
            + " sample's gradient leads away from; ε = 0.05 and ε_H = 0.1. The end point is judged"
            + " by the mean's closed form. It holds if every run ends with a gradient below 1.5ε"
            + " and λ_min ≥ −ε_H.",
        table,
        natasha == seeds,
        Table.format("%d of %d runs did; SGD %d.", natasha, seeds, sgd));
  }

  private static int minimaReached(String solver, int seeds) {
    int reached = 0;
    for (int seed = 1; seed <= seeds; seed++) {
      Options options = Measure.options(solver, 0.05, 0.1, seed);
      double[] x = Measure.descend(Ridge.objective(new Measure.Tally()), new double[2], options);
      if (x != null && Vectors.norm(Ridge.gradient(x)) < 0.075 && Ridge.curvature(x) >= -0.1) {
        reached++;
      }
    }
    return reached;
  }

  static Claim slowerGrowthThanSgd(int seeds, double... inverseEps) {
    double[] natasha = Ridge.costs("natasha2", Parameters.PAPER, seeds, inverseEps);
    double[] sgd = Ridge.costs("sgd", Parameters.PAPER, seeds, inverseEps);
    double[] adaptiveNatasha = Ridge.costs("natasha2", Parameters.ADAPTIVE, seeds, inverseEps);
    double[] adaptiveSgd = Ridge.costs("sgd", Parameters.ADAPTIVE, seeds, inverseEps);
    Table table =
        new Table(
            "ε", "`natasha2`, paper", "`sgd`, paper", "`natasha2`, adaptive", "`sgd`, adaptive");
    table.addColumns(Measure.inverses(inverseEps), natasha, sgd, adaptiveNatasha, adaptiveSgd);
    table.addExponents("Exponent in 1/ε", inverseEps, natasha, sgd, adaptiveNatasha, adaptiveSgd);
    double ours = Measure.exponent(inverseEps, natasha);
    double theirs = Measure.exponent(inverseEps, sgd);
    int last = inverseEps.length - 1;
    return new Claim(
        "Natasha 2",
        "Its count grows more slowly in 1/ε than SGD's",
        "That stream from (1, 0), with ε_H = ε^(1/4). Its slope fades so slowly that gradient"
            + " descent needs ε^−1.8 steps, near the worst case. The bounds are ε^−3.25 and ε^−4."
            + " It holds if, with paper parameters, Natasha2's exponent is lower by 0.25 or more.",
        table,
        ours <= theirs - 0.25,
        Table.format(
            "ε^−%.2f against ε^−%.2f, but at ε = 1/%.0f it takes %.1f times SGD's gradients. With"
                + " adaptive parameters: ε^−%.2f against ε^−%.2f, and %.1f times.",
            ours,
            theirs,
            inverseEps[last],
            natasha[last] / sgd[last],
            Measure.exponent(inverseEps, adaptiveNatasha),
            Measure.exponent(inverseEps, adaptiveSgd),
            adaptiveNatasha[last] / adaptiveSgd[last]));
  }

  /** Natasha against repeatSVRG over some values of σ. */
  private record Race(double[] sigmas, double[] natasha, double[] repeat, Table table) {
    static Race run(int seeds, int terms, double[] inverseSigmas) {
      double[] sigmas = Arrays.stream(inverseSigmas).map(k -> 1 / k).toArray();
      List<double[]> counts = new ArrayList<>();
      for (Parameters source : List.of(Parameters.PAPER, Parameters.ADAPTIVE)) {
        for (String solver : List.of("natasha1", "repeat-svrg")) {
          Measure.Trial trial =
              (sigma, seed) -> {
                double length = Math.max(UNIT_LENGTH, RIPPLES / sigma);
                double cost = new Washboard(terms, sigma, length).cost(solver, source, seed);
                return cost * UNIT_LENGTH / length;
              };
          counts.add(Measure.medians(sigmas, seeds, trial));
        }
      }
      Table table =
          new Table(
              "σ",
              "`natasha1`, paper",
              "`repeat-svrg`, paper",
              "`natasha1`, adaptive",
              "`repeat-svrg`, adaptive");
      double[][] columns = counts.toArray(double[][]::new);
      table.addColumns(Measure.inverses(inverseSigmas), columns);
      table.addExponents("Exponent in σ", sigmas, columns);
      return new Race(sigmas, columns[0], columns[1], table);
    }
  }
}
