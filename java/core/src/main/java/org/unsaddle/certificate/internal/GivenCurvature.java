package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.curvature.internal.SampledHessian;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.problem.internal.proximal.Tangent;

/** The test of curvature against a stated tolerance, on the feasible directions. */
final class GivenCurvature {
  /** Lanczos in a sample's metric may plan on one product in so many that forming would take. */
  private static final int SHARE_OF_FORMING = 4;

  private static final int FEWEST_STEPS = 25;

  private final LocalModel model;
  private final Supplier<LanczosCheck> lanczos;
  private boolean exhausted;
  private double error;

  GivenCurvature(LocalModel model, Supplier<LanczosCheck> lanczos) {
    this.model = model;
    this.lanczos = lanczos;
  }

  /** Shows that no feasible direction has a curvature below {@code -epsH}, or finds one. */
  Finding absolute(double epsH, double eps, RandomGenerator random) {
    Finding definite = model.definite();
    if (definite != null) {
      return definite;
    }
    Point point = model.point();
    if (!point.term().isPresent()) {
      Finding sampled = inSampledMetric(epsH, random);
      if (sampled != null) {
        return sampled;
      }
      Finding finding =
          model
              .local()
              .check(
                  epsH,
                  lanczos.get(),
                  shift -> point.oracle().preconditioner(point.x(), shift, random.nextLong()));
      error = model.hessian().error();
      return finding;
    }
    if (point.term().isConvex() && model.hessian().floor() >= -epsH) {
      return Finding.clear(Double.NaN, 0);
    }
    if (!model.isFinite()) {
      return Finding.NON_FINITE;
    }
    // Equal scales keep lengths Euclidean. Their size is that of the normal directions' curvature.
    double[] equal = model.curvatures().clone();
    point.term().adjustScales(point.x(), point.gradient(), equal);
    double unit = Math.max(epsH, Vectors.maxAbs(equal));
    Arrays.fill(equal, unit);
    return relative(epsH / unit, equal, eps);
  }

  /**
   * Forming the Hessian of a tall sum takes d passes, and a sample's is next to free. In its metric
   * Lanczos on the whole sum needs a few dozen. Returns null if that is not tried or not clear.
   */
  private @Nullable Finding inSampledMetric(double epsH, RandomGenerator random) {
    Point point = model.point();
    Oracle oracle = point.oracle();
    int steps = point.dimension() / SHARE_OF_FORMING;
    if (oracle.kind() != Kind.FINITE_SUM
        || !oracle.hasExactHessian()
        || oracle.traits().remote()
        || oracle.traits().formCost() < Traits.NEVER
        || !model.local().isDense()
        || model.local().isNegligible()
        || model.measuredScales() != null
        || model.hessian().floor() >= -epsH
        || steps < FEWEST_STEPS
        || SampledHessian.evaluations(oracle) > steps / 2.0 * oracle.terms()) {
      return null;
    }
    Hessian shifted = Hessian.shifted(model.hessian(), epsH);
    try (Preconditioner metric =
        SampledHessian.magnitude(oracle, point.engine(), random, point.x(), epsH)) {
      Finding finding = metric == null ? null : lanczos.get().showAbove(shifted, metric, 0, steps);
      return finding != null && finding.outcome() == Finding.Outcome.CLEAR
          ? Finding.clear(finding.lowest() - epsH, finding.failureProbability())
          : null;
    }
  }

  /** As {@link #absolute}, against {@code tolerance} times a diagonal of {@code scales}. */
  Finding relative(double tolerance, double[] scales, double eps) {
    CriticalCone cone =
        new CriticalCone(model, new Face(model, eps), free -> examine(free, tolerance, scales));
    Finding finding = cone.search();
    exhausted = cone.isExhausted();
    return finding;
  }

  /** Why the finding was undecided. */
  String remark() {
    return exhausted ? Remarks.TOO_MANY_BOUNDS : Remarks.undecided(error);
  }

  private Finding examine(int[] free, double tolerance, double[] scales) {
    Traits whole = model.point().oracle().traits();
    try (Subspace space = new Subspace(model, free, scales, 0)) {
      error = space.absoluteError();
      if (Double.isInfinite(space.tangent().error())) {
        return Finding.undecided(Double.NaN);
      }
      double productCost = model.matrix() == null ? whole.productCost() : scales.length;
      Traits traits = Traits.of(whole.passCost(), productCost);
      try (LocalCurvature local =
          new LocalCurvature(space.scaledOperator(), traits, model.point().engine())) {
        Finding finding = local.check(tolerance, lanczos.get(), shift -> null);
        Direction scaled = finding.direction();
        if (scaled == null) {
          // The normal directions have a scaled curvature of 1, which says nothing of the problem.
          boolean normal = space.tangent() != Tangent.FREE && finding.lowest() > 0.9;
          double lowest = normal ? Double.NaN : finding.lowest() * Vectors.maxAbs(scales);
          return new Finding(finding.outcome(), lowest, null, finding.failureProbability());
        }
        Direction unit = new Direction(space.unscaled(scaled.vector()), scaled.curvature()).unit();
        return new Finding(finding.outcome(), unit.curvature(), unit, 0);
      }
    }
  }
}
