package org.unsaddle.solver.internal;

import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.CurvatureScale;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.Status;

/** The one check that ends every solver: the full gradient, then the full objective's curvature. */
final class Certificate {
  /** Curvature below this fraction of ‖H‖ may be rounding. */
  private static final double FAINTEST = 1e-12;

  private final Run run;
  private final MeteredOracle oracle;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private int checks;
  private double leastEpsH;
  private double loosestEpsH;

  Certificate(Run run) {
    this.run = run;
    oracle = run.metered();
    tolerances = run.targets().tolerances();
    // Its own stream of numbers: the start of Lanczos must be independent of how x was reached.
    random = new SplittableRandom(run.options().seed()).split();
  }

  /**
   * Judges x. With {@code thorough}, it examines the curvature even where the gradient is large.
   */
  Verdict check(double[] x, boolean thorough) {
    if (oracle.kind() == Kind.STREAM) {
      return new StreamCertificate(run, random, nextFailureProbability()).check(x);
    }
    double[] gradient = new double[x.length];
    double smooth = oracle.evaluate(Batch.ALL, x, gradient);
    double value = smooth + run.proximal().value(x);
    double norm = new VectorKernels(run.engine()).norm(gradient);
    double eps = tolerances.givenEps().orElse(Double.NaN);
    if (!Double.isFinite(value) || !Double.isFinite(norm)) {
      return Verdict.early(
          Status.NON_FINITE, value, norm, eps, "The value or the gradient is not finite.");
    }
    if (norm > eps && !thorough && !run.proximal().isPresent()) {
      return Verdict.early(Status.NOT_STATIONARY, value, norm, eps, "");
    }
    double error = oracle.gradientError(x, smooth, gradient);
    try (LocalCurvature local =
        new LocalCurvature(oracle.hessianAt(Batch.ALL, x), oracle.traits(), run.engine())) {
      double epsH = tolerances.givenEpsH().orElse(Double.NaN);
      double faint = Double.NaN;
      if (!tolerances.areGiven() || run.proximal().isPresent()) {
        CurvatureScale scale = local.scale(x, gradient);
        if (!scale.isFinite()) {
          return Verdict.early(Status.NON_FINITE, value, norm, eps, Messages.HESSIAN_NOT_FINITE);
        }
        run.proximal().fitStep(scale.norm(), x, gradient);
        norm = run.proximal().stationarity(x, gradient);
        eps = tolerances.eps(scale, x, value, error);
        epsH = curvatureTolerance(local, scale, x, gradient);
        faint = Math.max(leastEpsH, Math.max(FAINTEST * scale.norm(), 4 * local.error()));
      }
      boolean stationary = norm + error <= eps;
      if (!stationary && !thorough) {
        return new Verdict(Status.NOT_STATIONARY, value, norm, eps, epsH, null, "");
      }
      boolean closely =
          tolerances.givenEpsH().isEmpty() && !run.proximal().isPresent() && faint < epsH / 4;
      Finding finding =
          closely
              ? examineClosely(local, x, gradient, epsH, faint)
              : examine(local, x, gradient, eps, epsH);
      if (closely && finding.outcome() == Finding.Outcome.NEGATIVE) {
        epsH = Math.min(epsH, -finding.lowest());
      }
      Verdict verdict =
          Verdict.of(stationary, value, norm, eps, epsH, finding, remark(finding, local));
      boolean claims = verdict.status() == Status.CERTIFIED || verdict.direction() != null;
      return claims ? unlessDerivativesAreWrong(verdict, x) : verdict;
    }
  }

  /** Loosens a default ε_H past a {@code curvature} too faint to lower f along it, if it may. */
  boolean relax(double curvature) {
    boolean possible = tolerances.givenEpsH().isEmpty() && leastEpsH < loosestEpsH;
    leastEpsH = Math.max(4 * leastEpsH, 4 * Math.abs(curvature));
    return possible;
  }

  private double curvatureTolerance(
      LocalCurvature local, CurvatureScale scale, double[] x, double[] gradient) {
    if (tolerances.givenEpsH().isPresent()) {
      return tolerances.givenEpsH().getAsDouble();
    }
    double error = local.error();
    if (scale.norm() < error && error < 1e-6 * secantCurvature(x, gradient)) {
      // The Hessian vanishes, as that of x⁴ does at 0, and all that differences see is their error.
      return error + Tolerances.LOOSEST_CURVATURE * scale.norm();
    }
    loosestEpsH = Tolerances.LOOSEST_CURVATURE * scale.norm();
    return Math.max(
        Math.min(leastEpsH, loosestEpsH), tolerances.epsH(scale, local.resolvesFinely(), error));
  }

  private double secantCurvature(double[] x, double[] gradient) {
    double[] probe = new double[x.length];
    double[] change = new double[x.length];
    Vectors.randomUnit(new SplittableRandom(x.length), probe);
    Vectors.axpy(1, x, probe);
    oracle.evaluate(Batch.ALL, probe, change);
    return Vectors.distance(change, gradient);
  }

  private Finding examine(
      LocalCurvature local, double[] x, double[] gradient, double eps, double epsH) {
    LanczosCheck lanczos = nextLanczos();
    if (!run.proximal().isPresent()) {
      return local.check(epsH, lanczos, preconditionersAt(x));
    }
    return checkFreeCoordinates(run, local.hessian(), x, gradient, eps, epsH, lanczos);
  }

  /**
   * No default tolerance suits every problem, so curvature inside it still counts if it is real.
   * Beside a ring or valley of minima the leftover gradient bends the Hessian slightly, and that
   * does not.
   */
  private Finding examineClosely(
      LocalCurvature local, double[] x, double[] gradient, double epsH, double faint) {
    Finding finding = local.checkClosely(epsH, faint, nextLanczos(), preconditionersAt(x));
    Direction direction = finding.direction();
    boolean settled =
        switch (finding.outcome()) {
          case CLEAR, NON_FINITE -> true;
          case UNDECIDED -> false;
          case NEGATIVE ->
              direction != null
                  && direction.curvature() < -faint / 2
                  && (direction.curvature() <= -epsH / 2
                      || outlastsGradient(direction, x, gradient));
        };
    return settled ? finding : local.check(epsH, nextLanczos(), preconditionersAt(x));
  }

  /**
   * Whether the curvature holds, on one side at least, until it has outgrown the whole gradient.
   */
  private boolean outlastsGradient(Direction direction, double[] x, double[] gradient) {
    double reach = 4 * Vectors.norm(gradient) / -direction.curvature();
    if (reach <= 1e-9 * Vectors.norm(x)) {
      return true;
    }
    double[] probe = new double[x.length];
    double[] change = new double[x.length];
    for (double step : new double[] {reach, -reach}) {
      Vectors.combine(1, x, step, direction.vector(), probe);
      oracle.evaluate(Batch.ALL, probe, change);
      Vectors.axpy(-1, gradient, change);
      if (Vectors.dot(change, direction.vector()) / step <= direction.curvature() / 2) {
        return true;
      }
    }
    return false;
  }

  private LanczosCheck nextLanczos() {
    return new LanczosCheck(run.engine(), random, nextFailureProbability());
  }

  private Function<Double, @Nullable Preconditioner> preconditionersAt(double[] x) {
    return shift -> oracle.preconditioner(x, shift, random.nextLong());
  }

  /** Examines the curvature where the proximal term lets x move. */
  static Finding checkFreeCoordinates(
      Run run,
      Hessian hessian,
      double[] x,
      double[] gradient,
      double eps,
      double epsH,
      LanczosCheck lanczos) {
    int[] free = run.proximal().freeCoordinates(x, gradient, eps);
    if (free.length == 0) {
      return new Finding(Finding.Outcome.CLEAR, Double.NaN, null, 0);
    }
    FreeHessian restricted = new FreeHessian(hessian, free, run.proximal());
    Traits whole = run.oracle().traits();
    try (LocalCurvature local =
        new LocalCurvature(
            restricted, Traits.of(whole.passCost(), whole.productCost()), run.engine())) {
      return restricted.widen(local.check(epsH, lanczos, shift -> null));
    }
  }

  /** The shares 1/(k(k+1)) sum to 1, so however many checks a run makes, it keeps its promise. */
  private double nextFailureProbability() {
    checks++;
    return run.options().failureProbability() / checks / (checks + 1);
  }

  private String remark(Finding finding, LocalCurvature local) {
    return switch (finding.outcome()) {
      case NON_FINITE -> Messages.HESSIAN_NOT_FINITE;
      case UNDECIDED -> Messages.undecided(local.error());
      default -> run.proximal().isPresent() ? Messages.PROXIMAL : "";
    };
  }

  /** Derivatives that disagree with the values describe some other function. */
  private Verdict unlessDerivativesAreWrong(Verdict verdict, double[] x) {
    String fault = Consistency.fault(oracle, x);
    return fault == null
        ? verdict
        : new Verdict(
            Status.STALLED,
            verdict.value(),
            verdict.gradientNorm(),
            verdict.eps(),
            verdict.epsH(),
            null,
            fault);
  }
}
