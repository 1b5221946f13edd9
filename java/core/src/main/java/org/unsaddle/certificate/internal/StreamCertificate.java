package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.DiagonalPreconditioner;
import org.unsaddle.problem.internal.ForwardingHessian;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * The check for a stream, which has no full batch. The gradient and the Hessian are estimated from
 * groups of fresh samples, and the spread among the groups gives an error that counts against each
 * tolerance. The sample grows until the answer is clear. The confidence rests on the central limit
 * theorem, which says nothing of samples too rare to have been drawn; the remark says how rare.
 */
public final class StreamCertificate {
  private static final int GROUPS = 32;
  private static final long FIRST_GROUP = 32;

  /** No gradient is judged on fewer samples than the groups of this size. */
  private static final long LEAST_GROUP = 1L << 13;

  private static final long LARGEST_GROUP = 1L << 22;

  /** The default ε, as a fraction of the noise in one sample's gradient, both in the metric. */
  private static final double NOISE_FRACTION = 0.02;

  /** The default ε_H, as a fraction of the scales or else of the noise in one sample's Hessian. */
  private static final double CURVATURE_FRACTION = 0x1p-10;

  private static final double CURVATURE_NOISE_FRACTION = 0.05;

  private final Oracle oracle;
  private final ProximalTerm term;
  private final Engine engine;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private final double failureProbability;
  private final double quantile;

  /** A mean over groups, with its standard error as it is and in the metric. */
  private record Mean(double value, double[] gradient, double error, double metricError) {}

  StreamCertificate(
      Oracle oracle,
      ProximalTerm term,
      Engine engine,
      Tolerances tolerances,
      RandomGenerator random,
      double failureProbability) {
    this.oracle = oracle;
    this.term = term;
    this.engine = engine;
    this.tolerances = tolerances;
    this.random = random;
    // A third each for the gradient, the sampled Hessian and Lanczos, shared among the sample
    // sizes.
    this.failureProbability = failureProbability / 30;
    // Inverts the tail bound (1 + t²/ν)^(−ν/2) of Student's distribution.
    int freedom = GROUPS - 1;
    quantile = Math.sqrt(freedom * (Math.pow(this.failureProbability, -2.0 / freedom) - 1));
  }

  /** About the default ε at x. Below the noise, the samples needed grow as its inverse square. */
  public static double defaultEps(Oracle oracle, double[] x) {
    Mean mean = meanAt(oracle, x, FIRST_GROUP, new SplittableRandom(0), v -> {});
    return NOISE_FRACTION * mean.error() * Math.sqrt(GROUPS * FIRST_GROUP);
  }

  Verdict check(double[] x) {
    Mean rough = meanAt(oracle, x, FIRST_GROUP, random, v -> {});
    try (LocalModel model = modelAt(x, rough, GROUPS * FIRST_GROUP, j -> 0)) {
      if (!Double.isFinite(rough.value() + rough.error()) || !model.isFinite()) {
        return new Verdict(rough.value(), Double.NaN)
            .as(Verdict.Answer.NON_FINITE, "A sample is not finite.");
      }
      term.fitStep(Vectors.maxAbs(model.curvatures()), x, rough.gradient(), 0);
      try (Preconditioner metric =
          new Subspace(model, new Face(model, 0).open(), model.scales(), 1e-12).onAllUnknowns()) {
        return check(model, metric);
      }
    }
  }

  private Verdict check(LocalModel model, Preconditioner metric) {
    double[] x = model.point().x();
    boolean given = tolerances.eps().isPresent();
    double[] mapping = new double[x.length];
    for (long group = FIRST_GROUP; ; group *= 4) {
      Mean mean = meanAt(oracle, x, group, random, metric::solveLower);
      term.mapping(x, mean.gradient(), mapping);
      Verdict verdict = new Verdict(mean.value() + term.value(x), Vectors.norm(mapping));
      verdict.exact = false;
      metric.solveLower(mapping);
      verdict.decrease = Vectors.dot(mapping, mapping) / 2;
      double perSample = NOISE_FRACTION * Math.sqrt(GROUPS * group);
      double norm = given ? verdict.gradientNorm() : Vectors.norm(mapping);
      double radius = quantile * (given ? mean.error() : mean.metricError());
      double allowed =
          tolerances
              .eps()
              .orElse(Math.max(perSample * mean.metricError(), 100 * Math.sqrt(model.grain())));
      boolean inside = norm + radius <= allowed;
      boolean resolvable =
          group < LARGEST_GROUP && radius * Math.sqrt((double) group / LARGEST_GROUP) <= allowed;
      boolean open = norm - radius / 2 <= allowed && radius > allowed / 4 && resolvable;
      boolean decided = norm - radius > allowed || resolvable;
      if ((inside || !open) && (group >= LEAST_GROUP || !(decided || inside))) {
        double absolute = verdict.gradientNorm() + quantile * mean.error();
        double byNoise = perSample * mean.error();
        verdict.eps =
            given
                ? allowed
                : inside
                    ? Math.max(byNoise, absolute)
                    : verdict.gradientNorm() * allowed / (norm + radius);
        String sampled = Remarks.sampledGradient(GROUPS * group, quantile * mean.error());
        verdict.as(decided ? Verdict.Answer.NOT_STATIONARY : Verdict.Answer.UNDECIDED, sampled);
        return inside ? checkCurvature(model, mean, GROUPS * group, verdict) : verdict;
      }
    }
  }

  private Verdict checkCurvature(LocalModel rough, Mean mean, long samples, Verdict verdict) {
    double[] x = rough.point().x();
    boolean given = tolerances.epsH().isPresent();
    double[] scales = rough.scales().clone();
    if (given) {
      Arrays.fill(scales, 1);
    }
    double unit = Vectors.maxAbs(scales);
    double noise = hessianNoise(x, scales);
    LanczosCheck lanczos = new LanczosCheck(engine, random, failureProbability);
    for (long size = GROUPS * LEAST_GROUP / 16; ; size *= 4) {
      double error = quantile * noise / Math.sqrt(size);
      boolean last = size >= GROUPS * LARGEST_GROUP;
      // Along a flat direction, sampling cannot resolve the usual default in reasonable time.
      double share =
          last || error <= CURVATURE_NOISE_FRACTION * noise / 4
              ? Math.max(CURVATURE_FRACTION, CURVATURE_NOISE_FRACTION * noise)
              : CURVATURE_FRACTION;
      verdict.epsH = tolerances.epsH().orElse(share * unit);
      try (LocalModel model = modelAt(x, mean, size, j -> error * scales[j])) {
        GivenCurvature test = new GivenCurvature(model, () -> lanczos);
        Finding found =
            given
                ? test.absolute(verdict.epsH, verdict.eps, random)
                : test.relative(share, scales, verdict.eps);
        boolean undecided = found.outcome() == Finding.Outcome.UNDECIDED;
        if (!undecided || last) {
          String covered =
              verdict.remark
                  + Remarks.sampledCurvature(size, error * unit)
                  + Remarks.coverage(-Math.log(failureProbability) / Math.min(samples, size));
          return verdict.with(
              true,
              new Finding(found.outcome(), found.lowest(), found.direction(), failureProbability),
              undecided ? test.remark() : covered);
        }
      }
    }
  }

  /**
   * The Frobenius norm of one sample's deviation from the scaled Hessian bounds its spectral one.
   */
  private double hessianNoise(double[] x, double[] scales) {
    Batch batch = new Batch(oracle.terms());
    Preconditioner diagonal = new DiagonalPreconditioner(scales.clone());
    double[] signs = new double[x.length];
    double[] first = new double[x.length];
    double[] second = new double[x.length];
    int pairs = GROUPS;
    long size = LEAST_GROUP / 16;
    double squares = 0;
    for (int i = 0; i < pairs; i++) {
      Arrays.setAll(signs, j -> random.nextBoolean() ? 1 : -1);
      diagonal.solveUpper(signs);
      oracle.hessianProduct(batch.draw(random, size), x, signs, first);
      oracle.hessianProduct(batch.draw(random, size), x, signs, second);
      Vectors.axpy(-1, second, first);
      diagonal.solveLower(first);
      squares += Vectors.dot(first, first) / 2;
    }
    return Math.sqrt(squares / pairs * size);
  }

  private LocalModel modelAt(double[] x, Mean mean, long size, IntToDoubleFunction samplingError) {
    Hessian sampled = oracle.hessianAt(new Batch(oracle.terms()).draw(random, size), x);
    double largest = IntStream.range(0, x.length).mapToDouble(samplingError).max().orElse(0);
    Hessian uncertain =
        new ForwardingHessian(sampled) {
          @Override
          public double error() {
            return sampled.error() + largest;
          }

          @Override
          public double error(int j) {
            return sampled.error(j) + samplingError.applyAsDouble(j);
          }
        };
    return new LocalModel(
        new Point(oracle, term, engine, x, mean.value(), mean.gradient(), SlopeErrors.NONE),
        uncertain,
        0);
  }

  private static Mean meanAt(
      Oracle oracle, double[] x, long group, RandomGenerator random, Consumer<double[]> whiten) {
    Batch batch = new Batch(oracle.terms());
    double[] mean = new double[x.length];
    double[] deviation = new double[x.length];
    double value = 0;
    double squares = 0;
    double metricSquares = 0;
    for (int k = 1; k <= GROUPS; k++) {
      value += oracle.evaluate(batch.draw(random, group), x, deviation) / GROUPS;
      Vectors.axpy(-1, mean, deviation);
      Vectors.axpy(1.0 / k, deviation, mean);
      squares += Vectors.dot(deviation, deviation) * (k - 1) / k;
      whiten.accept(deviation);
      metricSquares += Vectors.dot(deviation, deviation) * (k - 1) / k;
    }
    double pairs = GROUPS * (GROUPS - 1);
    return new Mean(value, mean, Math.sqrt(squares / pairs), Math.sqrt(metricSquares / pairs));
  }
}
