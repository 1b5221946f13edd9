package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A Hessian from one forward difference of gradients for each unknown. The unknowns that an edge
 * holds share one, which gives only the size of their curvatures. Its error counts nothing but
 * asymmetry, so it is a candidate to be verified.
 */
public final class ForwardHessian implements Hessian {
  /** A step, relative to the unknown or to 1: the square root of the epsilon. */
  private static final double RADIUS = 0x1p-26;

  private final Oracle oracle;
  private final double[] x;
  private final double[] gradient;
  private final ProximalTerm term;
  private final Engine engine;
  private final SymmetricEstimate matrix;
  private final BitSet held = new BitSet();
  private final double[] steps;
  private final double[] diagonal;
  private final double[] mismatches;
  private final double[] errors;

  /**
   * The Hessian at x, where f has this value and gradient, under a separable term.
   *
   * @param firm the unknowns on an edge whose slope is large enough to hold them
   */
  public ForwardHessian(
      Oracle oracle,
      double[] x,
      double value,
      double[] gradient,
      ProximalTerm term,
      Engine engine,
      BitSet firm) {
    this.oracle = oracle;
    this.x = x.clone();
    this.gradient = gradient;
    this.term = term;
    this.engine = engine;
    int d = x.length;
    matrix = new SymmetricEstimate(d);
    steps = new double[d];
    diagonal = new double[d];
    mismatches = new double[d];
    Arrays.setAll(steps, this::inwards);
    measureHeld(firm);
    double[][] columns = new double[d][];
    for (int j = held.nextClearBit(0); j < d; j = held.nextClearBit(j + 1)) {
      columns[j] = column(j, value);
      diagonal[j] = Math.abs(columns[j][j]);
    }
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        if (!held.get(i) || !held.get(j)) {
          double first = held.get(j) ? columns[i][j] : columns[j][i];
          double second = held.get(i) ? first : columns[i][j];
          matrix.set(i, j, (first + second) / 2, Math.abs(first - second));
        } else if (i == j) {
          matrix.set(j, j, diagonal[j], 0);
        }
      }
    }
    errors = matrix.rowErrors();
  }

  /** The length of a step from an unknown's value x, if its bounds leave room. */
  public static double stepAt(double x) {
    return RADIUS * Math.max(1, Math.abs(x));
  }

  /** Whether a point is within the steps of the differences, so that they describe it as well. */
  public boolean covers(double[] point) {
    return IntStream.range(0, x.length)
        .allMatch(j -> Math.abs(point[j] - x[j]) <= Math.abs(steps[j]));
  }

  /** Whether unknown j has a column of its own. */
  public boolean isMeasured(int j) {
    return !held.get(j);
  }

  /** The least gap above {@code noise} between a column's rise of f and its slopes, or infinity. */
  public double leastMismatch(double noise) {
    return Arrays.stream(mismatches)
        .filter(gap -> gap > noise)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public int dimension() {
    return x.length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    matrix.multiply(v, out);
  }

  @Override
  public Matrix form() {
    return matrix.on(engine);
  }

  @Override
  public double error() {
    return Arrays.stream(errors).max().orElse(0);
  }

  @Override
  public double error(int j) {
    return errors[j];
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  /** A step towards the farther bound, which x plus the step represents exactly. */
  private double inwards(int j) {
    double above = term.upper(j) - x[j];
    double below = x[j] - term.lower(j);
    double length = Math.min(stepAt(x[j]), Math.max(above, below) / 2);
    return x[j] + (above >= below ? length : -length) - x[j];
  }

  /** Moves them all at once. One whose slope changes by half is not held after all. */
  private void measureHeld(BitSet firm) {
    if (firm.isEmpty()) {
      return;
    }
    // Unequal steps, so that the entries of a row do not cancel.
    RandomGenerator random = new SplittableRandom(x.length);
    double[] moved = x.clone();
    firm.stream().forEach(j -> moved[j] += steps[j] * random.nextDouble(0.5, 1));
    double[] there = new double[x.length];
    boolean finite = Double.isFinite(oracle.evaluate(Batch.ALL, moved, there));
    for (int j : firm.stream().toArray()) {
      double change = Math.abs(there[j] - gradient[j]);
      boolean fixed = moved[j] == x[j];
      held.set(j, fixed || (finite && change < Math.abs(term.slope(j, x[j], gradient[j])) / 2));
      diagonal[j] = fixed ? 0 : change / Math.abs(moved[j] - x[j]);
    }
  }

  private double[] column(int j, double value) {
    double[] moved = x.clone();
    moved[j] += steps[j];
    double[] column = new double[x.length];
    double rise = oracle.evaluate(Batch.ALL, moved, column) - value;
    double energy = Math.abs((column[j] - gradient[j]) * steps[j]);
    mismatches[j] = Math.abs(rise - (column[j] + gradient[j]) * steps[j] / 2) - 1e-13 * energy;
    Arrays.setAll(
        column, i -> Double.isFinite(rise) ? (column[i] - gradient[i]) / steps[j] : Double.NaN);
    return column;
  }
}
