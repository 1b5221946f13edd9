package org.unsaddle.problem.internal.difference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A Hessian from forward differences of gradients: one for each unknown, or for each group of a
 * {@link Stencil}. The unknowns that an edge holds share one, which gives only the size of their
 * curvatures. Its error counts nothing but asymmetry, so it is a candidate to be verified.
 */
public final class ForwardHessian implements Hessian {
  /** A step, relative to the unknown or to 1: the square root of the epsilon. */
  private static final double RADIUS = 0x1p-26;

  /** The columns that showed the stencil are kept for a dense matrix of up to so many unknowns. */
  private static final int MOST_KEPT = 10_000;

  private final Oracle oracle;
  private final double[] x;
  private final double value;
  private final double[] gradient;
  private final ProximalTerm term;
  private final Engine engine;
  private final BitSet held = new BitSet();
  private final double[] steps;
  private final double[] diagonal;
  private final Map<Integer, double[]> columns = new HashMap<>();
  private final List<Double> mismatches = new ArrayList<>();
  private double leastSharedEnergy = Double.POSITIVE_INFINITY;
  private double[] errors = {};
  private @Nullable SymmetricOperator product;
  private @Nullable SymmetricEstimate dense;

  /**
   * The Hessian at x, where f has this value and gradient, under a separable term. It has entries
   * only after {@link #measureByStencil} has succeeded, or after {@link #measureByColumns}.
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
    this.value = value;
    steps = new double[x.length];
    diagonal = new double[x.length];
    Arrays.setAll(steps, this::inwards);
    measureHeld(firm);
  }

  /** Returns false, often after one call, if the entries do not follow a stencil. */
  public boolean measureByStencil() {
    int[] free = IntStream.range(0, x.length).filter(this::isMeasured).toArray();
    Stencil stencil = Stencil.find(x.length, free, this::column);
    if (stencil == null) {
      return false;
    }
    StencilMatrix matrix = new StencilMatrix(stencil, diagonal);
    for (int j : stencil.hubs().stream().filter(hub -> steps[hub] != 0).toArray()) {
      matrix.setHub(j, column(j).clone());
    }
    if (x.length > MOST_KEPT) {
      columns.clear();
    }
    double[] change = new double[x.length];
    for (int[] group : stencil.groups()) {
      evaluate(group, change);
      if (!matrix.setGroup(group, steps, change)) {
        return false;
      }
    }
    errors = new double[x.length];
    if (!matrix.symmetrise(held, errors)) {
      return false;
    }
    Arrays.setAll(diagonal, j -> Math.abs(matrix.diagonal(j)));
    leastSharedEnergy =
        stencil.groups().stream()
            .flatMapToInt(Arrays::stream)
            .mapToDouble(j -> diagonal[j] * steps[j] * steps[j])
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    product = matrix;
    return true;
  }

  /** Measures the columns that are not yet known. */
  public void measureByColumns() {
    int d = x.length;
    double[][] known = new double[d][];
    for (int j = held.nextClearBit(0); j < d; j = held.nextClearBit(j + 1)) {
      known[j] = column(j);
      diagonal[j] = Math.abs(known[j][j]);
    }
    columns.clear();
    SymmetricEstimate matrix = new SymmetricEstimate(d);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        if (!held.get(i) || !held.get(j)) {
          double first = held.get(j) ? known[i][j] : known[j][i];
          double second = held.get(i) ? first : known[i][j];
          matrix.set(i, j, (first + second) / 2, Math.abs(first - second));
        } else if (i == j) {
          matrix.set(j, j, diagonal[j], 0);
        }
      }
    }
    errors = matrix.rowErrors();
    dense = matrix;
    product = Hessian.of(d, matrix::multiply);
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

  /**
   * The least gap above {@code noise} between a column's rise of f and its slopes, or infinity. A
   * group's members hide each other's, so theirs is taken to be as small as could count.
   */
  public double leastMismatch(double noise) {
    return mismatches.stream()
        .filter(gap -> gap > noise)
        .reduce(Math.max(noise, 1e-13 * leastSharedEnergy), Math::min);
  }

  @Override
  public int dimension() {
    return x.length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    Objects.requireNonNull(product).multiply(v, out);
  }

  @Override
  public @Nullable Matrix form() {
    return dense == null ? null : dense.on(engine);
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

  private double[] column(int j) {
    return columns.computeIfAbsent(j, this::measureColumn);
  }

  private double[] measureColumn(int j) {
    double[] column = new double[x.length];
    double rise = evaluate(new int[] {j}, column);
    double energy = Math.abs(column[j] * steps[j]);
    mismatches.add(Math.abs(rise - (gradient[j] + column[j] / 2) * steps[j]) - 1e-13 * energy);
    Arrays.setAll(column, i -> column[i] / steps[j]);
    return column;
  }

  /**
   * The rise of f when these unknowns take their steps. The gradient's goes into {@code change}.
   */
  private double evaluate(int[] unknowns, double[] change) {
    double[] moved = x.clone();
    for (int j : unknowns) {
      moved[j] += steps[j];
    }
    double rise = oracle.evaluate(Batch.ALL, moved, change) - value;
    Arrays.setAll(change, i -> Double.isFinite(rise) ? change[i] - gradient[i] : Double.NaN);
    return rise;
  }
}
