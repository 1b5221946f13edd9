package org.unsaddle.certificate.internal;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.difference.DifferenceGradient;
import org.unsaddle.problem.internal.difference.ForwardHessian;
import org.unsaddle.problem.internal.difference.ValueHessian;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * The one check that ends every solver: the full gradient, then the full objective's curvature.
 * Each is held to the user's tolerance or else to a test without units, {@link Stationarity} and
 * {@link DefaultCurvature}.
 */
public final class Certificate {
  /** A point counts as on a saddle if f, and the way down, dwarf what the gradient would gain. */
  private static final double AT_SADDLE = 1e6;

  /** The error of a gradient by differences may be worth this many times the noise of f. */
  private static final double RESOLVED_SLOPES = 100;

  private final Oracle oracle;
  private final ProximalTerm term;
  private final Engine engine;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private @Nullable ForwardHessian columns;
  private int searches;

  /** The checks of one run. They share its failure probability. */
  public Certificate(
      Oracle oracle, ProximalTerm term, Engine engine, Tolerances tolerances, long seed) {
    this.oracle = oracle;
    this.term = term;
    this.engine = engine;
    this.tolerances = tolerances;
    // Its own stream of numbers: the start of Lanczos must be independent of how x was reached.
    random = new SplittableRandom(seed).split();
  }

  /**
   * Judges x. With {@code thorough}, it examines the curvature even where the gradient is large.
   */
  public Verdict check(double[] x, boolean thorough) {
    if (oracle.kind() == Kind.STREAM) {
      return new StreamCertificate(oracle, term, engine, tolerances, random, nextProbability())
          .check(x);
    }
    double[] gradient = new double[x.length];
    double smooth = oracle.evaluate(Batch.ALL, x, gradient);
    SlopeErrors errors = oracle.refineGradient(x, gradient);
    Point point = new Point(oracle, term, engine, x, smooth, gradient, errors);
    double norm = Vectors.norm(gradient);
    if (!Double.isFinite(point.value()) || !Double.isFinite(norm)) {
      String cause = Objects.requireNonNullElse(oracle.whyNotFinite(x), Remarks.NOT_FINITE);
      return unjudged(point, norm).as(Verdict.Answer.NON_FINITE, cause);
    }
    if (!term.isPresent() && !thorough && norm > tolerances.eps().orElse(norm)) {
      return unjudged(point, norm);
    }
    if (!term.isPresent()
        && tolerances.eps().isEmpty()
        && smooth < oracle.structure().separatedBelow()) {
      return unjudged(point, norm).as(Verdict.Answer.NO_MINIMUM, Remarks.SEPARABLE);
    }
    double eps = tolerances.eps().orElse(0);
    DefiniteModels models = new DefiniteModels(point, eps, this::nextLanczos, columns);
    try (LocalModel model = models.cheapest()) {
      columns = models.columns();
      if ((!tolerances.areGiven() || term.isPresent()) && !model.isFinite()) {
        return unjudged(point, norm).as(Verdict.Answer.NON_FINITE, Remarks.HESSIAN_NOT_FINITE);
      }
      model.fitTermStep(eps);
      Verdict verdict = unjudged(point, term.stationarity(x, gradient));
      judge(model, thorough, verdict);
      boolean open = verdict.answer == Verdict.Answer.UNDECIDED && verdict.finding != null;
      if (smooth == 0 && (open || verdict.answer == Verdict.Answer.CERTIFIED)) {
        judgeAsCancelled(point, verdict);
      }
      return unlessDerivativesAreWrong(model, verdict);
    }
  }

  /** A sentence that names a faulty derivative of the user's near x, or null. */
  public @Nullable String faultyDerivative(double[] x) {
    double[] gradient = new double[x.length];
    double smooth =
        oracle.kind() == Kind.STREAM ? Double.NaN : oracle.evaluate(Batch.ALL, x, gradient);
    return Consistency.fault(
        new Point(oracle, term, engine, x, smooth, gradient, SlopeErrors.NONE), null);
  }

  private Verdict unjudged(Point point, double norm) {
    Verdict verdict = new Verdict(point.value(), norm);
    verdict.eps = tolerances.eps().orElse(Double.NaN);
    verdict.epsH = tolerances.epsH().orElse(Double.NaN);
    verdict.exact = oracle.hasExactHessian() && !term.isOpaque();
    return verdict;
  }

  private void judge(LocalModel model, boolean thorough, Verdict verdict) {
    double error =
        Vectors.norm(model.point().errors().slopes()) + term.stationarityError(model.point().x());
    Stationarity test = tolerances.eps().isEmpty() ? new Stationarity(model) : null;
    boolean stationary =
        test == null
            ? verdict.gradientNorm() + error <= verdict.eps
            : passesDefault(model, test, error, verdict);
    Structure.Factorisation factorisation =
        tolerances.eps().isEmpty() && !term.isPresent() ? oracle.structure().factorisation() : null;
    if (factorisation != null && verdict.improvement == null) {
      new ComponentCheck(model, factorisation, this::nextLanczos).judge(verdict);
      stationary = verdict.answer != Verdict.Answer.NOT_STATIONARY;
      if (tolerances.epsH().isEmpty()) {
        return;
      }
      verdict.epsH = tolerances.epsH().getAsDouble();
      verdict.improvement = stationary ? null : verdict.improvement;
    }
    if (stationary || thorough) {
      judgeCurvature(model, stationary, verdict);
    }
    boolean blurred = verdict.gradientNorm() < verdict.eps && verdict.eps <= error;
    if (test == null && blurred && verdict.direction() == null) {
      verdict.as(Verdict.Answer.UNDECIDED, Remarks.blurredGradient(error));
    }
    if (test != null && verdict.answer == Verdict.Answer.CERTIFIED) {
      Improvement further = test.beyondStep();
      if (further != null) {
        verdict.as(Verdict.Answer.NOT_STATIONARY, "").improvement = further;
        verdict.decrease = further.gain();
        verdict.eps = verdict.gradientNorm() / 2;
      } else if (!term.isPresent()
          && oracle.structure().separatedBelow() > 0
          && verdict.remark.isEmpty()
          && !test.risesAlongStep()) {
        verdict.remark = Remarks.PARTLY_SEPARABLE;
      }
    }
    if (stationary && Double.isNaN(verdict.decrease) && model.isCheap() && model.isFinite()) {
      verdict.decrease = new NewtonStep(model, 1e-12).decrease();
    }
  }

  private boolean passesDefault(
      LocalModel model, Stationarity test, double error, Verdict verdict) {
    verdict.decrease = test.decrease();
    verdict.resolution = test.resolution();
    verdict.improvement = test.improvement();
    boolean passes = test.passes();
    double norm = verdict.gradientNorm();
    if (verdict.improvement != null) {
      verdict.decrease = Math.max(verdict.decrease, verdict.improvement.gain());
    } else if (!passes) {
      verdict.as(
          Verdict.Answer.UNDECIDED, test.isBlocked() ? Remarks.BLOCKED : Remarks.UNCONFIRMED);
    } else if (oracle.kind() == Kind.VALUES_ONLY
        && (Double.isInfinite(error)
            || fallHiddenBy(model)
                > (RESOLVED_SLOPES + 4.0 * model.point().dimension()) * model.grain())) {
      verdict.as(Verdict.Answer.UNDECIDED, Remarks.NOISY_VALUES);
      passes = false;
    }
    // No gradient above √(2·resolution·‖H‖) can pass, and this one would at the share below.
    double largest = Math.sqrt(2 * Math.max(test.resolution(), model.grain()) * test.step().norm());
    verdict.eps =
        passes
            ? Math.max(largest, 2 * (norm + error))
            : norm * Math.sqrt(Math.min(0.5, verdict.resolution / verdict.decrease));
    return passes;
  }

  private static double fallHiddenBy(LocalModel model) {
    double[] slopeErrors = model.point().errors().slopes();
    Face face = new Face(model, 0);
    double fall = 0;
    for (int j : face.open()) {
      fall += model.isBlank(j) ? 0 : slopeErrors[j] / model.scales()[j] * slopeErrors[j] / 2;
    }
    return fall;
  }

  private void judgeCurvature(LocalModel model, boolean stationary, Verdict verdict) {
    double eps = tolerances.eps().orElse(0);
    String scope = term.isPresent() ? Remarks.PROXIMAL : "";
    if (tolerances.epsH().isPresent()) {
      GivenCurvature test = new GivenCurvature(model, this::nextLanczos);
      Finding finding = test.absolute(verdict.epsH, eps, random);
      boolean undecided = finding.outcome() == Finding.Outcome.UNDECIDED;
      verdict.with(stationary, finding, undecided ? test.remark() : scope);
      verdict.improvement = finding.direction() == null ? verdict.improvement : null;
      return;
    }
    DefaultCurvature test =
        new DefaultCurvature(
            model, eps, stationary ? verdict.resolution : Double.NaN, this::nextLanczos);
    verdict.epsH = test.epsH();
    Improvement escape = test.improvement();
    boolean atSaddle =
        escape != null
            && verdict.decrease * AT_SADDLE < Math.min(escape.gain(), Math.abs(verdict.value()));
    if (atSaddle && !stationary) {
      verdict.eps = 2 * verdict.gradientNorm();
    }
    verdict.with(stationary || atSaddle, test.finding(), (test.remark() + " " + scope).strip());
    verdict.improvement = escape != null ? escape : verdict.improvement;
  }

  /**
   * A value of 0 says nothing of the size of its terms, and short steps lose one such as cos u − 1
   * whole. So values alone are differenced again as if the terms were near 1. Only a real fall
   * counts.
   */
  private void judgeAsCancelled(Point point, Verdict verdict) {
    if (oracle.kind() != Kind.VALUES_ONLY || point.dimension() > ValueHessian.MOST_UNKNOWNS) {
      return;
    }
    double noise = Math.ulp(1.0);
    DifferenceGradient steps = new DifferenceGradient(oracle, term).assuming(noise);
    ValueHessian hessian = new ValueHessian(oracle, point.x(), steps, term, engine);
    try (LocalModel model = new LocalModel(point, hessian, point.dimension()).formed(true)) {
      if (!model.isFinite()) {
        return;
      }
      DefaultCurvature test =
          new DefaultCurvature(model, tolerances.eps().orElse(0), 4 * noise, this::nextLanczos);
      boolean tolerated =
          tolerances.epsH().isPresent() && !(test.finding().lowest() < -verdict.epsH);
      if (test.improvement() != null && !tolerated) {
        verdict.epsH = tolerances.epsH().orElse(test.epsH());
        verdict.with(true, test.finding(), test.remark());
        verdict.improvement = test.improvement();
      }
    }
  }

  private LanczosCheck nextLanczos() {
    return new LanczosCheck(engine, random, nextProbability());
  }

  /** The shares 1/(k(k+1)) sum to 1, so however many searches a run makes, it keeps its promise. */
  private double nextProbability() {
    searches++;
    return tolerances.failureProbability() / searches / (searches + 1);
  }

  /** Derivatives that disagree with the values describe some other function. */
  private Verdict unlessDerivativesAreWrong(LocalModel model, Verdict verdict) {
    if (verdict.answer == Verdict.Answer.NOT_STATIONARY && verdict.direction() == null) {
      return verdict;
    }
    String fault = Consistency.fault(model.point(), model.measuredScales());
    if (fault != null) {
      verdict.finding = null;
      verdict.improvement = null;
      verdict.as(Verdict.Answer.UNDECIDED, fault);
    }
    return verdict;
  }
}
