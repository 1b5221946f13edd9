package org.unsaddle.solver.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.CurvatureScale;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.Status;

/**
 * The check for a stream, which has no full batch. The gradient and the Hessian are estimated from
 * groups of fresh samples, and the spread among the groups gives an error that counts against each
 * tolerance. The sample grows until the answer is clear. The confidence rests on the central limit
 * theorem, so heavy tails weaken it.
 */
final class StreamCertificate {
  private static final int GROUPS = 32;
  private static final long FIRST_GROUP = 32;
  private static final long LARGEST_GROUP = 1L << 22;

  /** The default ε, as a fraction of the noise in one sample's gradient. */
  private static final double NOISE_FRACTION = 0.02;

  /** The default ε_H, as a fraction of the noise in one sample's Hessian. */
  private static final double CURVATURE_NOISE_FRACTION = 0.05;

  private final Run run;
  private final Oracle oracle;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private final double failureProbability;
  private final double quantile;

  StreamCertificate(Run run, RandomGenerator random, double failureProbability) {
    this.run = run;
    this.oracle = run.oracle();
    this.tolerances = run.targets().tolerances();
    this.random = random;
    // A third each for the gradient, the sampled Hessian and Lanczos, shared among the sample
    // sizes.
    this.failureProbability = failureProbability / 30;
    // Inverts the tail bound (1 + t²/ν)^(−ν/2) of Student's distribution.
    int freedom = GROUPS - 1;
    quantile = Math.sqrt(freedom * (Math.pow(this.failureProbability, -2.0 / freedom) - 1));
  }

  /** The smallest default ε: below the noise, the samples needed grow as its inverse square. */
  static double defaultEps(Oracle oracle, double[] x) {
    RandomGenerator random = new SplittableRandom(0);
    return NOISE_FRACTION
        * gradientAt(oracle, x, FIRST_GROUP, random).standardError()
        * Math.sqrt(GROUPS * FIRST_GROUP);
  }

  Verdict check(double[] x) {
    long group = FIRST_GROUP;
    Mean gradient = gradientAt(oracle, x, group, random);
    CurvatureScale scale;
    try (LocalCurvature local = sampledCurvature(x, GROUPS * group, 0)) {
      scale = local.scale(x, gradient.vector());
    }
    double eps = tolerances.givenEps().orElse(Double.NaN);
    if (!scale.isFinite() || !Double.isFinite(gradient.value() + gradient.standardError())) {
      return Verdict.early(
          Status.NON_FINITE, gradient.value(), Double.NaN, eps, "A sample is not finite.");
    }
    run.proximal().fitStep(scale.norm(), x, gradient.vector());
    if (tolerances.givenEps().isEmpty()) {
      eps = Math.max(tolerances.eps(scale, x, gradient.value(), 0), defaultEps(oracle, x));
    }
    double norm = run.proximal().stationarity(x, gradient.vector());
    double radius = quantile * gradient.standardError();
    while (norm + radius > eps
        && norm - radius / 2 <= eps
        && radius > eps / 4
        && canResolve(eps, radius, group)) {
      group *= 4;
      gradient = gradientAt(oracle, x, group, random);
      norm = run.proximal().stationarity(x, gradient.vector());
      radius = quantile * gradient.standardError();
    }
    double value = gradient.value() + run.proximal().value(x);
    if (!(norm + radius <= eps)) {
      Status status =
          norm - radius > eps || canResolve(eps, radius, group)
              ? Status.NOT_STATIONARY
              : Status.STALLED;
      return Verdict.early(
          status, value, norm, eps, Messages.sampledGradient(GROUPS * group, radius));
    }
    return checkCurvature(
        x,
        gradient.vector(),
        scale,
        Verdict.early(
            Status.CERTIFIED, value, norm, eps, Messages.sampledGradient(GROUPS * group, radius)));
  }

  /** Whether a larger sample, within the limit, would bring the radius inside the tolerance. */
  private static boolean canResolve(double eps, double radius, long group) {
    return group < LARGEST_GROUP && radius * Math.sqrt((double) group / LARGEST_GROUP) <= eps;
  }

  private Verdict checkCurvature(
      double[] x, double[] gradient, CurvatureScale scale, Verdict stationary) {
    LanczosCheck lanczos = new LanczosCheck(run.engine(), random, failureProbability);
    double noise = hessianNoise(x);
    for (long size = GROUPS * FIRST_GROUP; ; size *= 4) {
      double error = quantile * noise / Math.sqrt(size);
      boolean last =
          size >= GROUPS * LARGEST_GROUP || error <= CURVATURE_NOISE_FRACTION * noise / 4;
      double epsH = tolerances.givenEpsH().orElse(Tolerances.LOOSEST_CURVATURE * scale.norm());
      if (last && tolerances.givenEpsH().isEmpty()) {
        // Along a flat direction, sampling cannot resolve the usual default in reasonable time.
        epsH = Math.max(epsH, CURVATURE_NOISE_FRACTION * noise);
      }
      try (LocalCurvature local = sampledCurvature(x, size, error)) {
        Finding finding =
            run.proximal().isPresent()
                ? Certificate.checkFreeCoordinates(
                    run, local.hessian(), x, gradient, stationary.eps(), epsH, lanczos)
                : local.check(epsH, lanczos, shift -> null);
        boolean undecided = finding.outcome() == Finding.Outcome.UNDECIDED;
        if (!undecided || size >= GROUPS * LARGEST_GROUP) {
          Finding statistical =
              new Finding(
                  finding.outcome(), finding.lowest(), finding.direction(), failureProbability);
          String remark =
              undecided
                  ? Messages.undecided(error)
                  : stationary.remark() + Messages.sampledCurvature(size, error);
          return Verdict.of(
              true,
              stationary.value(),
              stationary.gradientNorm(),
              stationary.eps(),
              epsH,
              statistical,
              remark);
        }
      }
    }
  }

  /**
   * The Frobenius norm of one sample's deviation from the Hessian, which bounds its spectral norm.
   */
  private double hessianNoise(double[] x) {
    Batch batch = run.newBatch();
    double[] signs = new double[x.length];
    double[] first = new double[x.length];
    double[] second = new double[x.length];
    int pairs = 4 * GROUPS;
    double squares = 0;
    for (int i = 0; i < pairs; i++) {
      Arrays.setAll(signs, j -> random.nextBoolean() ? 1 : -1);
      oracle.hessianProduct(batch.draw(random, FIRST_GROUP), x, signs, first);
      oracle.hessianProduct(batch.draw(random, FIRST_GROUP), x, signs, second);
      squares += Math.pow(Vectors.distance(first, second), 2) / 2;
    }
    return Math.sqrt(squares / pairs * FIRST_GROUP);
  }

  private LocalCurvature sampledCurvature(double[] x, long size, double samplingError) {
    Hessian sampled = oracle.hessianAt(run.newBatch().draw(random, size), x);
    Hessian uncertain =
        new Hessian() {
          @Override
          public int dimension() {
            return x.length;
          }

          @Override
          public void multiply(double[] v, double[] out) {
            sampled.multiply(v, out);
          }

          @Override
          public @Nullable Matrix form() {
            return sampled.form();
          }

          @Override
          public double error() {
            return sampled.error() + samplingError;
          }

          @Override
          public void close() {
            sampled.close();
          }
        };
    return new LocalCurvature(uncertain, oracle.traits(), run.engine());
  }

  private static Mean gradientAt(Oracle oracle, double[] x, long group, RandomGenerator random) {
    Batch batch = new Batch(oracle.terms());
    double[] mean = new double[x.length];
    double[] deviation = new double[x.length];
    double value = 0;
    double squares = 0;
    for (int k = 1; k <= GROUPS; k++) {
      value += oracle.evaluate(batch.draw(random, group), x, deviation) / GROUPS;
      Vectors.axpy(-1, mean, deviation);
      Vectors.axpy(1.0 / k, deviation, mean);
      squares += Vectors.dot(deviation, deviation) * (k - 1) / k;
    }
    return new Mean(value, mean, Math.sqrt(squares / (GROUPS * (GROUPS - 1))));
  }

  private record Mean(double value, double[] vector, double standardError) {}
}
