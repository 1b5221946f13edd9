package org.unsaddle.solver.internal.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.difference.DifferenceHessian;
import org.unsaddle.solver.internal.run.Run;

/**
 * The constants that the theorems take as given. Each is the user's, or is measured when first
 * needed, from gradients alone. A measurement is local, so it is no bound: it is taken again as the
 * run moves on, and the {@link EpochSafeguard} catches a step that proves too long.
 */
public final class Constants {
  private static final int SAMPLE = 256;
  private static final double NEARBY = 0.2;
  private static final int TERMS = 32;
  private static final int ROUGH_PRODUCTS = 4;
  private static final int CAREFUL_PRODUCTS = 24;

  private final Run run;
  private final Oracle oracle;
  private final boolean termwise;
  private final RandomGenerator random;
  private final Batch batch;
  private final double[] x;
  private final double[] ahead;
  private final double[] behind;
  private final Constant smoothness = new Constant("L", this::measureSmoothness);
  private final Constant rho = new Constant("rho", this::measureRho);
  private final Constant sigma = new Constant("sigma", this::measureSigma);
  private final Constant variance = new Constant("variance", this::measureVariance);
  private final Constant upper = new Constant("upper-smoothness", () -> measureTerms(1));
  private final Constant lower = new Constant("lower-smoothness", () -> measureTerms(-1));
  private double extent;

  /** With {@code termwise}, the theorem's L bounds every term rather than their mean. */
  Constants(Run run, Oracle oracle, double[] start, boolean termwise) {
    this.run = run;
    this.oracle = oracle;
    this.termwise = termwise && run.tuning().isPaper() && oracle.terms() > 1;
    // Numbers of its own: fixing a constant must not change the samples that the method draws.
    random = new SplittableRandom(~run.options().seed());
    batch = run.newBatch();
    x = start.clone();
    ahead = new double[x.length];
    behind = new double[x.length];
  }

  /** Takes later measurements at {@code point}. */
  public void moveTo(double[] point) {
    if (!Arrays.equals(point, x)) {
      Vectors.copy(point, x);
      List.of(smoothness, rho, sigma, variance, upper, lower)
          .forEach(constant -> constant.stale = true);
    }
  }

  /**
   * Moves to {@code point} if it is far from the last, for a theorem needs bounds on the whole
   * path.
   */
  void follow(double[] point) {
    extent = Math.max(extent, Vectors.norm(x));
    if (Vectors.distance(point, x) > NEARBY * extent) {
      moveTo(point);
    }
  }

  /** L, the Lipschitz constant of the gradient. */
  public double smoothness() {
    return smoothness.get();
  }

  /** ρ, the Lipschitz constant of the Hessian. */
  public double rho() {
    return rho.get();
  }

  /** σ, the non-convexity: no eigenvalue of the Hessian is below −σ. */
  public double sigma() {
    return sigma.get();
  }

  /** √(ℓ₁ℓ₂), where the eigenvalues of every term's Hessian lie between −ℓ₂ and ℓ₁. */
  public double twoSidedSmoothness() {
    return Math.sqrt(Math.max(upper.get(), sigma())) * Math.sqrt(Math.max(lower.get(), sigma()));
  }

  /** The variance of one term's gradient. */
  public double variance() {
    return variance.get();
  }

  /** A guess at Δ = f(x) − inf f, which enters only the announced work. */
  public double gap() {
    return run.tuning().get("gap", this::guessedGap);
  }

  /** ‖H‖ at {@code point} from a few products on a sample; 0 if it cannot be measured. */
  public double hessianNormAt(double[] point) {
    return spectrum(point, SAMPLE, ROUGH_PRODUCTS).norm();
  }

  /** The length over which the problem is expected to change. */
  public static double lengthAt(double[] point) {
    return Math.max(1, Vectors.norm(point));
  }

  private double measureSmoothness() {
    double largest =
        run.tuning().isPaper()
            ? spectrum(x, 16 * SAMPLE, CAREFUL_PRODUCTS).norm()
            : hessianNormAt(x);
    for (int i = 0; termwise && i < TERMS; i++) {
      largest = Math.max(largest, spectrum(x, 1, ROUGH_PRODUCTS).norm());
    }
    // Where the Hessian vanishes, a gradient step must still be of a sane length.
    oracle.evaluate(batch.draw(random, SAMPLE), x, ahead);
    double slope = Vectors.norm(ahead) / lengthAt(x);
    largest = Math.max(largest, Double.isFinite(slope) ? slope : 0);
    return largest > Double.MIN_NORMAL ? largest : 1;
  }

  /** The change of the Hessian along the direction in which a few power steps find it largest. */
  private double measureRho() {
    double length = lengthAt(x) / 2;
    double largest = 1e-3 * smoothness() / length;
    double[] direction = new double[x.length];
    double[] moved = new double[x.length];
    double[] here = new double[x.length];
    double[] there = new double[x.length];
    Vectors.randomUnit(random, direction);
    batch.draw(random, SAMPLE);
    for (int i = 0; i < ROUGH_PRODUCTS; i++) {
      Vectors.combine(1, x, length, direction, moved);
      product(x, direction, here);
      product(moved, direction, there);
      Vectors.combine(1, there, -1, here, direction);
      double change = Vectors.normalize(direction) / length;
      if (!(change > 0 && Double.isFinite(change))) {
        break;
      }
      largest = Math.max(largest, change);
    }
    return largest;
  }

  /** The furthest that the curvature of a few terms goes to one side of 0. */
  private double measureTerms(int side) {
    if (run.tuning().isFixed("L")) {
      return smoothness();
    }
    double furthest = 0;
    for (int i = 0; i < Math.min(TERMS, oracle.terms()); i++) {
      Extremes term = spectrum(x, 1, ROUGH_PRODUCTS);
      furthest = Math.max(furthest, side > 0 ? term.highest() : -term.lowest());
    }
    return furthest;
  }

  private double measureSigma() {
    double lowest = spectrum(x, 16 * SAMPLE, CAREFUL_PRODUCTS).lowest();
    return Math.min(smoothness(), Math.max(-lowest, 1e-3 * smoothness()));
  }

  private double measureVariance() {
    long size = Math.min(4, oracle.terms() - 1);
    double squares = 0;
    for (int i = 0; size > 0 && i < TERMS; i++) {
      oracle.evaluate(batch.draw(random, size), x, ahead);
      oracle.evaluate(batch.draw(random, size), x, behind);
      squares += Math.pow(Vectors.distance(ahead, behind), 2) / 2;
    }
    return Double.isFinite(squares) ? squares * size / TERMS : 0;
  }

  private double guessedGap() {
    double value = Math.abs(oracle.value(batch.draw(random, SAMPLE), x));
    return value > 0 ? value : 0.01 * smoothness() * Math.pow(lengthAt(x), 2);
  }

  private Extremes spectrum(double[] point, long size, int products) {
    batch.draw(random, size);
    Hessian hessian = Hessian.of(point.length, (v, out) -> product(point, v, out));
    return Extremes.of(hessian, products, run.engine(), random.nextLong());
  }

  private void product(double[] point, double[] v, double[] out) {
    DifferenceHessian.product(
        oracle, batch, point, v, 16 * DifferenceHessian.RADIUS, ahead, behind, out);
  }

  /** One constant. For a theorem it is the largest measurement so far, else the latest. */
  private final class Constant {
    private final String name;
    private final DoubleSupplier measurement;
    private boolean stale = true;
    private double value;

    Constant(String name, DoubleSupplier measurement) {
      this.name = name;
      this.measurement = measurement;
    }

    double get() {
      if (stale && !run.tuning().isFixed(name)) {
        value = Math.max(run.tuning().isPaper() ? value : 0, measurement.getAsDouble());
        stale = false;
      }
      return run.tuning().get(name, () -> value);
    }
  }
}
