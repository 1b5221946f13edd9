package org.unsaddle.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Counts the passes over a user's sum of very many terms, and prints them as JSON. */
public final class TallSum {
  private static final int TERMS = 200_000;
  private static final int UNKNOWNS = 50;
  private static final double EPS = 1e-6;

  private final double[][] rows = new double[TERMS][UNKNOWNS];
  private final double[] labels = new double[TERMS];
  private long evaluations;
  private long toPoint;

  private TallSum(double correlation) {
    SplittableRandom random = new SplittableRandom(1);
    double[] planted = new double[UNKNOWNS];
    Arrays.setAll(planted, j -> random.nextGaussian());
    double fresh = Math.sqrt(1 - correlation * correlation);
    for (int i = 0; i < TERMS; i++) {
      double entry = random.nextGaussian();
      for (int j = 0; j < UNKNOWNS; j++) {
        entry = correlation * entry + fresh * random.nextGaussian();
        rows[i][j] = entry;
        labels[i] += entry * planted[j];
      }
      labels[i] += (i % 10 == 0 ? 20 : 0.5) * random.nextGaussian();
    }
  }

  /** The arguments are the correlation of neighbouring columns, and the solver. */
  public static void main(String[] args) {
    TallSum sum = new TallSum(Double.parseDouble(args[0]));
    Options options = Options.defaults().withSolver(args[1]).withEps(EPS).withEpsH(1e-4);
    Objective f = Objective.finiteSum(UNKNOWNS, TERMS, sum::cauchyLoss);
    Result result = Unsaddle.minimize(f, new double[UNKNOWNS], options);
    System.out.printf(
        Locale.ROOT,
        "{\"certified\": %b, \"toPoint\": %f, \"passes\": %f}%n",
        result.isCertified(),
        (double) sum.toPoint / TERMS,
        (double) sum.evaluations / TERMS);
  }

  private double cauchyLoss(double[] x, int[] batch, double[] gradient) {
    double loss = 0;
    for (int i : batch) {
      double r = -labels[i];
      for (int j = 0; j < UNKNOWNS; j++) {
        r += rows[i][j] * x[j];
      }
      double slope = r / (1 + r * r) / batch.length;
      for (int j = 0; j < UNKNOWNS; j++) {
        gradient[j] += slope * rows[i][j];
      }
      loss += Math.log(1 + r * r) / 2;
    }
    evaluations += batch.length;
    boolean arrived =
        batch.length == TERMS && Arrays.stream(gradient).map(g -> g * g).sum() <= EPS * EPS;
    toPoint = toPoint == 0 && arrived ? evaluations : toPoint;
    return loss / batch.length;
  }
}
