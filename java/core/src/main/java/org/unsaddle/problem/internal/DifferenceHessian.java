package org.unsaddle.problem.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;

/**
 * A Hessian from central differences of gradients, with an estimate of its own error.
 *
 * <p>No one radius suits every function, so the radius shrinks for as long as successive estimates
 * draw closer. It starts large because a radius lost in rounding gives zeros that agree perfectly.
 */
public final class DifferenceHessian implements Hessian {
  /** The cube root of the machine epsilon, which balances truncation against rounding. */
  public static final double RADIUS = 6e-6;

  private static final double SHRINK = 0.125;
  private static final int MOST_SHRINKS = 12;
  private static final double AGREEMENT = 1e-7;
  private static final double SAFETY = 2;
  private static final int PROBES = 2;

  private final Oracle oracle;
  private final Batch batch;
  private final double[] x;
  private final Engine engine;
  private final double gradientNoise;
  private final double firstRadius;
  private final double[] ahead;
  private final double[] behind;
  private double radius;
  private double error;
  private boolean calibrated;

  /**
   * The Hessian at x.
   *
   * @param gradientNoise the rounding in a gradient, where that is itself a difference; else 0
   */
  public DifferenceHessian(
      Oracle oracle, Batch batch, double[] x, Engine engine, double gradientNoise) {
    this.oracle = oracle;
    this.batch = batch;
    this.x = x;
    this.engine = engine;
    this.gradientNoise = gradientNoise;
    this.firstRadius = oracle.kind() == Kind.VALUES_ONLY ? 64 * RADIUS : RADIUS;
    this.ahead = new double[x.length];
    this.behind = new double[x.length];
  }

  /**
   * One product that moves no unknown by more than {@code radius} times its size, or than radius.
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
    calibrate();
    product(oracle, batch, x, v, radius, ahead, behind, out);
  }

  @Override
  public double error() {
    calibrate();
    return error;
  }

  /** Forms the matrix with a radius for each column, which suits unknowns of any size. */
  @Override
  public Matrix form() {
    int d = x.length;
    double[] entries = new double[d * d];
    double[] unit = new double[d];
    double[] column = new double[d];
    double[] errors = new double[d];
    radius = firstRadius;
    for (int j = 0; j < d; j++) {
      unit[j] = 1;
      Estimate estimate = refine(unit, column);
      unit[j] = 0;
      System.arraycopy(column, 0, entries, j * d, d);
      errors[j] = estimate.error();
      radius = Math.min(radius, estimate.radius());
    }
    // A true Hessian is symmetric, so whatever is not counts as error too.
    double[] skew = new double[d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        double half = (entries[i * d + j] - entries[j * d + i]) / 2;
        entries[i * d + j] -= half;
        entries[j * d + i] += half;
        skew[i] = Math.max(skew[i], Math.abs(half));
      }
    }
    error = SAFETY * (Vectors.norm(errors) + Vectors.norm(skew));
    calibrated = true;
    Matrix matrix = engine.matrix(d, d);
    matrix.write(entries);
    return matrix;
  }

  private void calibrate() {
    if (calibrated) {
      return;
    }
    RandomGenerator random = new SplittableRandom(x.length);
    double[] probe = new double[x.length];
    double[] product = new double[x.length];
    radius = firstRadius;
    for (int i = 0; i < PROBES; i++) {
      for (int j = 0; j < probe.length; j++) {
        probe[j] = random.nextBoolean() ? 1 : -1;
      }
      // On a vector of signs, the error's norm estimates the Frobenius norm of the error matrix.
      Estimate estimate = refine(probe, product);
      error = Math.max(error, SAFETY * estimate.error());
      radius = Math.min(radius, estimate.radius());
    }
    calibrated = true;
  }

  private Estimate refine(double[] v, double[] out) {
    double[] coarse = new double[x.length];
    double[] fine = new double[x.length];
    double[] gap = new double[x.length];
    Estimate best = new Estimate(firstRadius, Double.POSITIVE_INFINITY);
    product(oracle, batch, x, v, firstRadius, ahead, behind, coarse);
    Vectors.copy(coarse, out);
    double trial = firstRadius;
    for (int i = 0; i < MOST_SHRINKS; i++, trial *= SHRINK) {
      product(oracle, batch, x, v, trial * SHRINK, ahead, behind, fine);
      Vectors.combine(1, coarse, -1, fine, gap);
      double size = Vectors.norm(coarse);
      double disagreement = Vectors.norm(gap) + gradientNoise / trial;
      if (disagreement < best.error() && (size > 0 || best.error() == Double.POSITIVE_INFINITY)) {
        best = new Estimate(trial, disagreement);
        Vectors.copy(coarse, out);
      } else if (best.error() < 0.01 * Vectors.norm(out)) {
        break;
      }
      if (best.error() <= AGREEMENT * Vectors.norm(out) && Double.isFinite(best.error())) {
        break;
      }
      Vectors.copy(fine, coarse);
    }
    return best;
  }

  private record Estimate(double radius, double error) {}
}
