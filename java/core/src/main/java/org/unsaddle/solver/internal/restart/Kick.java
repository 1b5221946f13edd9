package org.unsaddle.solver.internal.restart;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Equilibration;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.internal.run.Run;

/**
 * A random move away from a minimum, within the bounds. Its size adapts until a set share of the
 * descents that follow leave the minimum: a smaller kick is wasted, and a larger one forgets what
 * the minimum got right.
 */
public final class Kick {
  private static final double LEAVING = 0.7;

  /**
   * The size changes by the first factor until it has overshot, and then ever less, to the second.
   */
  private static final double FIRST_RATE = Math.log(4);

  private static final double LAST_RATE = Math.log(1.1);

  /**
   * The typical move starts at this share of the typical unknown, and stays below that multiple.
   */
  private static final double FIRST_SIZE = 0.25;

  private static final double LARGEST_SIZE = 100;

  /** Measured curvatures within this factor of their median differ mostly by chance. */
  private static final double UNIFORM = 64;

  private final Run run;
  private final RandomGenerator random;

  /** Each unknown's move, relative to the typical one. */
  private final double[] shape;

  private double curvature;
  private double extent;
  private double size = Double.NaN;
  private double rate = FIRST_RATE;
  private int lastTurn;

  /** A kick for the run's problem, to be {@link #fit} before its first use. */
  public Kick(Run run) {
    this.run = run;
    random = new SplittableRandom(run.random().nextLong());
    shape = new double[run.dimension()];
  }

  /** Gives each unknown a move that suits its curvature at the minimum x, whatever its units. */
  public void fit(double[] x) {
    double[] curvatures = curvatures(x);
    double[] seen = Arrays.stream(curvatures).filter(Kick::isSeen).sorted().toArray();
    curvature = seen.length == 0 ? 0 : seen[seen.length / 2];
    double[] sizes = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double ratio = isSeen(curvatures[j]) ? curvature / curvatures[j] : 1;
      shape[j] = ratio < UNIFORM && ratio > 1 / UNIFORM ? 1 : Math.sqrt(ratio);
      sizes[j] = x[j] / shape[j];
    }
    extent = Vectors.norm(sizes) / Math.sqrt(x.length);
    if (Double.isNaN(size)) {
      size = FIRST_SIZE * (extent > 0 ? extent : 1);
    }
  }

  /** A typical unknown's curvature at the last {@link #fit}; 0 if none showed. */
  public double curvature() {
    return curvature;
  }

  /** The rise of the objective that the curvature predicts for a typical unknown's move. */
  public double energy() {
    return curvature * size * size / 2;
  }

  /** A new point, kicked from x. */
  public double[] from(double[] x) {
    ProximalTerm term = run.proximal();
    double[] kicked = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double move = size * shape[j] * random.nextGaussian();
      kicked[j] = reflected(x[j] + move, term.lower(j), term.upper(j));
    }
    term.project(kicked);
    return kicked;
  }

  /** Learns whether the descent from the last kick {@code left} the minimum. */
  public void adapt(boolean left) {
    int turn = left ? -1 : 1;
    rate = turn == -lastTurn ? Math.max(LAST_RATE, rate / 2) : rate;
    lastTurn = turn;
    double next = size * Math.exp(rate * (left ? LEAVING - 1 : LEAVING));
    size = Math.min(next, Math.max(size, LARGEST_SIZE * Math.max(1, extent)));
  }

  /** Clamping would put most large kicks on the bounds. */
  private static double reflected(double x, double lower, double upper) {
    double width = upper - lower;
    if (x >= lower && x <= upper) {
      return x;
    }
    double folded = width > 0 ? (x < lower ? lower - x : x - upper) % (2 * width) : 0;
    double depth = folded > width ? 2 * width - folded : folded;
    return x < lower ? lower + depth : upper - depth;
  }

  private double[] curvatures(double[] x) {
    Oracle oracle = run.oracle();
    double[] lengths = Arrays.stream(x).map(entry -> entry == 0 ? 1 : Math.abs(entry)).toArray();
    try (Hessian hessian = oracle.hessianAt(Batch.ALL, x)) {
      double[] known = hessian.diagonal();
      return known != null ? known.clone() : new Equilibration(hessian, lengths).run(0, next -> {});
    }
  }

  private static boolean isSeen(double curvature) {
    return curvature >= Double.MIN_NORMAL && Double.isFinite(curvature);
  }
}
