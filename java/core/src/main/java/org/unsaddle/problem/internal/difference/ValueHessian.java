package org.unsaddle.problem.internal.difference;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/** A Hessian from second differences of values, formed at once from about 2d² of them. */
public final class ValueHessian implements Hessian {
  /** Above this many unknowns, products from differences of gradients are cheaper. */
  public static final int MOST_UNKNOWNS = 1000;

  private final Oracle oracle;
  private final ProximalTerm term;
  private final Engine engine;
  private final double[] x;
  private final double value;
  private final SymmetricEstimate matrix;
  private final double[] errors;

  /** The Hessian at x, with steps that start from those of {@code gradient}. */
  public ValueHessian(
      Oracle oracle, double[] x, DifferenceGradient gradient, ProximalTerm term, Engine engine) {
    this.oracle = oracle;
    this.x = x;
    this.term = term;
    this.engine = engine;
    matrix = new SymmetricEstimate(x.length);
    value = gradient.compute(x, new double[x.length]);
    double noise = gradient.noise();
    RadiusSearch.Estimate[] axes = new RadiusSearch.Estimate[x.length];
    int[] movable = IntStream.range(0, x.length).filter(j -> gradient.jointStep(j) > 0).toArray();
    for (int i : movable) {
      axes[i] = search(i, gradient.jointStep(i), noise);
      matrix.set(i, i, axes[i].product()[0], axes[i].error(0));
      for (int k = 0; movable[k] < i; k++) {
        setMixed(i, movable[k], axes, noise);
      }
    }
    errors = matrix.rowErrors();
  }

  private void setMixed(int i, int j, RadiusSearch.Estimate[] axes, double noise) {
    if (isBlank(axes[i]) || isBlank(axes[j])) {
      // Only the two together can show how long a step should be, as in xy at 0.
      double first = isBlank(axes[i]) ? guess(i) : axes[i].radius();
      double second = isBlank(axes[j]) ? guess(j) : axes[j].radius();
      DoubleFunction<RadiusSearch.Sample> sampler =
          radius -> {
            double across =
                secondDifference(i, radius * first, j, radius * second)
                    - secondDifference(i, radius * first, j, -radius * second);
            double area = radius * first * radius * second;
            double seen = Math.abs(across) > 4 * noise ? across : 0;
            return new RadiusSearch.Sample(
                radius, new double[] {seen / 4 / area}, 0, seen == 0 ? 0 : noise / area);
          };
      double least = 4 * Math.max(Math.ulp(x[i]) / first, Math.ulp(x[j]) / second);
      double most = Math.min(width(i) / first, width(j) / second) / 4;
      RadiusSearch.Estimate estimate =
          new RadiusSearch(sampler, new double[] {1}, least, most).from(1);
      matrix.set(i, j, estimate.product()[0], estimate.error(0));
      return;
    }
    double entry = mixed(i, axes[i].sample(), j, axes[j].sample());
    double gap = Math.abs(entry - mixed(i, axes[i].finer(), j, axes[j].finer()));
    matrix.set(i, j, entry, 2 * gap + 2 * noise / axes[i].radius() / axes[j].radius());
  }

  private static boolean isBlank(RadiusSearch.Estimate axis) {
    return Math.abs(axis.product()[0]) <= axis.sample().noise();
  }

  private double guess(int j) {
    return Math.min(1e-4 * Math.max(1, Math.abs(x[j])), width(j) / 4);
  }

  private double width(int j) {
    return term.upper(j) - term.lower(j);
  }

  private RadiusSearch.Estimate search(int j, double step, double noise) {
    DoubleFunction<RadiusSearch.Sample> sampler =
        radius -> {
          double exact = Rounding.exactStep(x[j], radius);
          double[] curvature = {secondDifference(j, exact, j, 0) / exact / exact};
          return new RadiusSearch.Sample(exact, curvature, 0, 2 * noise / exact / exact);
        };
    double most = Math.min(width(j) / 4, 1e9 * step);
    return new RadiusSearch(sampler, new double[] {1}, Math.max(step / 8, 4 * Math.ulp(x[j])), most)
        .from(64 * step);
  }

  private double mixed(int i, RadiusSearch.Sample first, int j, RadiusSearch.Sample second) {
    double a = first.radius();
    double b = second.radius();
    double alone = first.product()[0] * a * a + second.product()[0] * b * b;
    return (secondDifference(i, a, j, b) - alone) / (2 * a * b);
  }

  private double secondDifference(int i, double first, int j, double second) {
    double[] ahead = x.clone();
    double[] behind = x.clone();
    ahead[i] += first;
    ahead[j] += second;
    behind[i] -= first;
    behind[j] -= second;
    double[] centre = x;
    if (DifferenceHessian.shiftInside(term, ahead, behind)) {
      centre = new double[x.length];
      Vectors.combine(0.5, ahead, 0.5, behind, centre);
    }
    double middle = centre == x ? value : oracle.value(Batch.ALL, centre);
    return oracle.value(Batch.ALL, ahead) - middle + (oracle.value(Batch.ALL, behind) - middle);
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
    return Vectors.maxAbs(errors);
  }

  @Override
  public double error(int j) {
    return errors[j];
  }
}
