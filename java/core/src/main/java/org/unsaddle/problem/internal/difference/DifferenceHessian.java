package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Equilibration;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A Hessian from central differences of gradients, with an estimate of its own error. Each unknown
 * has its own step. Beside a bound the difference is centred a step inside it.
 */
public final class DifferenceHessian implements Hessian {
  /** The first guess at a step, relative to the unknown or to 1: the cube root of the epsilon. */
  public static final double RADIUS = 6e-6;

  /** The shortest step, in last digits of the unknown: for a column, and for a whole product. */
  private static final double COLUMN_ULPS = 4;

  private static final double PRODUCT_ULPS = 1e3;

  /** Multiples of the rounding of x: a value that has cancelled, and what its terms can absorb. */
  private static final double CANCELLED = 1e6;

  private static final double ABSORBED = 1e10;

  private final Oracle oracle;
  private final Batch batch;
  private final double[] x;
  private final ProximalTerm term;
  private final Engine engine;
  private final double[] ahead;
  private final double[] behind;
  private final double[] spare;
  private final double[] steps;
  private final double value;
  private double @Nullable [] diagonal;
  private double[] errors = {};

  /** The Hessian at x, where f is {@code value}, from points in the domain of {@code term}. */
  public DifferenceHessian(
      Oracle oracle, Batch batch, double[] x, double value, ProximalTerm term, Engine engine) {
    this.oracle = oracle;
    this.batch = batch;
    this.x = x;
    this.value = value;
    this.term = term;
    this.engine = engine;
    ahead = new double[x.length];
    behind = new double[x.length];
    spare = new double[x.length];
    steps = new double[x.length];
    Arrays.setAll(steps, j -> firstRadius(x[j]));
    limit(steps);
  }

  /** Where the search for the step of an unknown with the value x begins. */
  private static double firstRadius(double x) {
    return RADIUS * Math.max(1, Math.abs(x));
  }

  /**
   * One rough product, which may steer but never certify. It moves no unknown by more than {@code
   * radius} times its size, or than radius.
   */
  public static void product(
      Oracle oracle,
      Batch batch,
      double[] x,
      double[] v,
      double radius,
      double[] ahead,
      double[] behind,
      double[] out) {
    double reach = 0;
    for (int j = 0; j < x.length; j++) {
      reach = Math.max(reach, Math.abs(v[j]) / Math.max(1, Math.abs(x[j])));
    }
    if (reach == 0) {
      Arrays.fill(out, 0);
      return;
    }
    double step = radius / reach;
    Vectors.combine(1, x, step, v, ahead);
    Vectors.combine(1, x, -step, v, behind);
    oracle.gradientDifference(batch, ahead, behind, out);
    Vectors.scale(0.5 / step, out);
  }

  @Override
  public int dimension() {
    return x.length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    diagonal();
    difference(v, out);
  }

  @Override
  public double error() {
    diagonal();
    return Vectors.maxAbs(errors);
  }

  @Override
  public double error(int j) {
    diagonal();
    return errors[j];
  }

  @Override
  public double[] diagonal() {
    if (diagonal == null) {
      diagonal = calibrate();
    }
    return diagonal;
  }

  @Override
  public Matrix form() {
    int d = x.length;
    RadiusSearch.Estimate[] columns = columns(sharedColumns());
    double[] curvatures = curvatures(columns);
    Arrays.setAll(steps, j -> columns[j].radius());
    SymmetricEstimate matrix = new SymmetricEstimate(d);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        merge(columns, i, j, matrix);
      }
    }
    diagonal = curvatures;
    errors = matrix.rowErrors();
    return matrix.on(engine);
  }

  /** Each unknown's column: the {@code shared} ones if they prove right, and its own otherwise. */
  private RadiusSearch.Estimate[] columns(@Nullable SharedColumns shared) {
    Map<Integer, RadiusSearch.Estimate> kept = shared == null ? Map.of() : shared.kept();
    IntFunction<RadiusSearch.Estimate> own = j -> searchOf(j).from(firstRadius(x[j]));
    RadiusSearch.Estimate[] columns = new RadiusSearch.Estimate[x.length];
    Arrays.setAll(columns, j -> kept.containsKey(j) ? kept.get(j) : own.apply(j));
    double noise = noise(curvatures(columns));
    Set<Integer> tentative = Set.copyOf(kept.keySet());
    if (shared != null) {
      shared.revise(noise, j -> 64 * COLUMN_ULPS * Math.ulp(x[j]), j -> width(j) / 4);
    }
    for (int j = 0; j < x.length; j++) {
      if (!kept.containsKey(j)) {
        columns[j] = searchOf(j).revise(tentative.contains(j) ? own.apply(j) : columns[j], noise);
      }
    }
    if (shared != null && !kept.isEmpty() && !shared.complete(columns)) {
      kept.keySet().forEach(j -> columns[j] = searchOf(j).revise(own.apply(j), noise));
    }
    double rounding = Rounding.ofPoint(x, curvatures(columns));
    new NarrowCouplings(columns, x, noise(curvatures(columns)), rounding, this::change).revise();
    return columns;
  }

  private @Nullable SharedColumns sharedColumns() {
    double[] radii = Arrays.stream(x).map(DifferenceHessian::firstRadius).toArray();
    int[] roomy = IntStream.range(0, x.length).filter(j -> radii[j] <= width(j) / 4).toArray();
    IntFunction<double[]> column =
        j -> {
          double[] v = new double[x.length];
          v[j] = radii[j];
          return change(v);
        };
    Stencil stencil = term.isOpaque() ? null : Stencil.find(x.length, roomy, column);
    return stencil == null ? null : new SharedColumns(stencil, x, radii, this::change);
  }

  /** Half the change of the gradient from x − v to x + v. */
  private double[] change(double[] v) {
    double[] out = new double[x.length];
    difference(v, 1, out);
    return out;
  }

  private static double[] curvatures(RadiusSearch.Estimate[] columns) {
    return IntStream.range(0, columns.length)
        .mapToDouble(j -> Math.abs(columns[j].product()[j]))
        .toArray();
  }

  /**
   * A positive value that a few last digits of x could explain is the rounding of terms that
   * cancel, as at the zero of a sum of squares. Those terms absorb far longer steps than x does.
   */
  private double noise(double[] curvatures) {
    double rounding = Rounding.ofPoint(x, curvatures);
    boolean cancelled = value > 0 && value < CANCELLED * rounding;
    return (value == 0 ? 0 : Math.ulp(value)) + (cancelled ? ABSORBED : 1) * rounding;
  }

  /** Entry (i, j) is in two columns. The better one counts more, and their gap is error too. */
  private void merge(RadiusSearch.Estimate[] columns, int i, int j, SymmetricEstimate matrix) {
    if (steps[i] == 0 || steps[j] == 0) {
      return;
    }
    double ratio = (columns[j].gap() + 1e-7) / (columns[i].gap() + 1e-7);
    double share = Double.isNaN(ratio) ? 0.5 : 1 / (1 + ratio * ratio);
    double first = columns[j].product()[i];
    double second = columns[i].product()[j];
    matrix.set(
        i,
        j,
        share * first + (1 - share) * second,
        share * columns[j].error(i)
            + (1 - share) * columns[i].error(j)
            + 2 * Math.min(share, 1 - share) * Math.abs(first - second));
  }

  private RadiusSearch searchOf(int j) {
    double[] unit = new double[x.length];
    unit[j] = 1;
    DoubleFunction<RadiusSearch.Sample> column =
        radius -> {
          if (radius == 0) {
            return new RadiusSearch.Sample(0, new double[x.length], 0, 0);
          }
          return sample(unit, Rounding.exactStep(x[j], radius));
        };
    return new RadiusSearch(column, unit, COLUMN_ULPS * Math.ulp(x[j]), width(j) / 4);
  }

  /** Finds the steps of all unknowns from a few products, and returns their curvatures. */
  private double[] calibrate() {
    Equilibration equilibration = new Equilibration(Hessian.of(x.length, this::difference), steps);
    double[] v = new double[x.length];
    RandomGenerator random = new SplittableRandom(x.length);
    double least = value == 0 ? 0 : 1e5 * Math.ulp(value);
    for (int round = 0; ; round++) {
      double[] curvatures = equilibration.run(least, this::limit);
      if (round == 0 && leavePlateau(curvatures)) {
        curvatures = equilibration.run(least, this::limit);
      }
      // Steps of equal length would cancel along a sum or a difference of two unknowns.
      equilibration.draw(v);
      Arrays.setAll(v, j -> v[j] * random.nextDouble(0.8, 1.25));
      RadiusSearch search = new RadiusSearch(radius -> sample(v, radius), v, 1e-12, 1e12);
      RadiusSearch.Estimate estimate =
          search.revise(search.from(1), noise(curvatures), Rounding.ofPoint(x, curvatures));
      double radius = estimate.radius();
      least = Vectors.norm(weighted(v, estimate.product()));
      least *= radius * radius / Math.sqrt(x.length);
      Vectors.scale(radius, steps);
      limit(steps);
      // Sizes that were measured far from the right radius are not to be trusted.
      if ((radius > 1e-2 && radius < 1e2) || round == 2) {
        errors = rowErrors(equilibration);
        return curvatures;
      }
    }
  }

  /** Shortens the steps of the unknowns that showed nothing, if that makes them show something. */
  private boolean leavePlateau(double[] curvatures) {
    double[] v = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      v[j] = curvatures[j] == 0 ? Math.min(RADIUS * Math.max(1, Math.abs(x[j])), width(j) / 4) : 0;
    }
    if (Vectors.maxAbs(v) == 0) {
      return false;
    }
    RadiusSearch.Estimate found =
        new RadiusSearch(radius -> sample(v, radius), v, 1e-24, 1).from(1);
    if (!(found.radius() < 1 && found.gap() < 0.01)) {
      return false;
    }
    Arrays.setAll(steps, j -> v[j] > 0 ? found.radius() * v[j] : steps[j]);
    limit(steps);
    return true;
  }

  private static double[] weighted(double[] v, double[] product) {
    return IntStream.range(0, v.length).mapToDouble(j -> v[j] * product[j]).toArray();
  }

  /** On random signs, the gap between two radii estimates each row's norm in the error matrix. */
  private double[] rowErrors(Equilibration equilibration) {
    double[] v = new double[x.length];
    double[] largest = new double[x.length];
    for (int probe = 0; probe < 2; probe++) {
      equilibration.draw(v);
      double[] coarse = sample(v, 1).product();
      double[] fine = sample(v, 0.25).product();
      for (int j = 0; j < v.length; j++) {
        double error = v[j] == 0 ? 0 : 4 * Math.abs((coarse[j] - fine[j]) / v[j]);
        largest[j] = Math.max(largest[j], error);
      }
    }
    return largest;
  }

  private void limit(double[] lengths) {
    for (int j = 0; j < x.length; j++) {
      lengths[j] = Math.min(Math.max(lengths[j], PRODUCT_ULPS * Math.ulp(x[j])), width(j) / 4);
    }
  }

  private double width(int j) {
    return term.upper(j) - term.lower(j);
  }

  /** A product that moves no unknown by more than its step. */
  private void difference(double[] v, double[] out) {
    double reach = 0;
    for (int j = 0; j < x.length; j++) {
      double move = Math.abs(v[j]);
      reach = move > reach * steps[j] && steps[j] > 0 ? move / steps[j] : reach;
    }
    if (reach == 0) {
      Arrays.fill(out, 0);
    } else {
      difference(v, 1 / reach, out);
    }
  }

  private RadiusSearch.Sample sample(double[] v, double radius) {
    double[] product = new double[x.length];
    double rise = difference(v, radius, product);
    double mismatch = Math.abs(rise - Vectors.dot(v, product) * radius * radius / 2);
    return new RadiusSearch.Sample(radius, product, Double.isNaN(rise) ? 0 : mismatch, 0);
  }

  /** Returns the mean rise of f at the two ends, or NaN if they are not centred on x. */
  private double difference(double[] v, double radius, double[] out) {
    Vectors.combine(1, x, radius, v, ahead);
    Vectors.combine(1, x, -radius, v, behind);
    boolean shifted = shiftInside(term, ahead, behind);
    double rise = oracle.evaluate(batch, ahead, out) - value;
    rise += oracle.evaluate(batch, behind, spare) - value;
    Vectors.combine(1, out, -1, spare, out);
    Vectors.scale(0.5 / radius, out);
    if (!Double.isFinite(rise)) {
      Arrays.fill(out, Double.NaN);
    }
    return shifted ? Double.NaN : rise / 2;
  }

  /** Moves both ends of a segment alike until they are in the domain, if that can be done. */
  static boolean shiftInside(ProximalTerm term, double[] ahead, double[] behind) {
    if (!term.hasBounds() && !term.isOpaque()) {
      return false;
    }
    double[] first = confined(term, ahead);
    double[] second = confined(term, behind);
    if (Arrays.equals(first, ahead) && Arrays.equals(second, behind)) {
      return false;
    }
    for (int j = 0; j < ahead.length; j++) {
      double pushed = first[j] - ahead[j];
      first[j] += second[j] - behind[j];
      second[j] += pushed;
    }
    if (term.isOpaque() && !Double.isFinite(term.value(first) + term.value(second))) {
      return false;
    }
    Vectors.copy(first, ahead);
    Vectors.copy(second, behind);
    return true;
  }

  private static double[] confined(ProximalTerm term, double[] point) {
    double[] inside = point.clone();
    if (term.isOpaque()) {
      term.project(inside);
    } else {
      term.clamp(inside);
    }
    return inside;
  }
}
