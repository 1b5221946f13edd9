package org.unsaddle.solver.internal;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.certificate.internal.Certificate;
import org.unsaddle.certificate.internal.Improvement;
import org.unsaddle.certificate.internal.Verdict;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Composite;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.problem.internal.proximal.Domain;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.Status;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Escape;
import org.unsaddle.solver.internal.run.Halt;
import org.unsaddle.solver.internal.run.Journal;
import org.unsaddle.solver.internal.run.Meter;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.run.SampledStart;

/** One run from start to result: the driver descends, and the certificate has the last word. */
public final class Solve {
  /** How often in a row the certificate may send a driver back before the run gives up. */
  private static final int MOST_RETRIES = 12;

  /** The most steps of the certificate's own that a run takes between two escapes. */
  private static final int MOST_IMPROVEMENTS = 300;

  /** An escape that gains only last digits counts as so many of those. */
  private static final int SLIGHT_ESCAPE = 5;

  /** After so many of those in a row, {@code auto} descends again. */
  private static final int IMPROVEMENTS_IN_A_ROW = 3;

  private static final long STREAM_SAMPLES = 1 << 14;

  private final Run run;
  private final Options options;
  private final SolverSpec spec;
  private final Certificate certificate;
  private final double[] x;
  private @Nullable SampledStart sampledStart;
  private double certifySeconds;
  private int improvements;
  private @Nullable Restarts restarts;

  private Solve(Run run, double[] x) {
    this.run = run;
    this.x = x;
    options = run.options();
    spec = Solvers.named(options.solver());
    certificate =
        new Certificate(
            run.oracle(), run.proximal(), run.engine(), run.targets().tolerances(), options.seed());
  }

  /** Minimizes {@code objective} from {@code start}. */
  public static Result minimize(Objective objective, double[] start, Options options) {
    return open(
        objective,
        Require.point("the start", start, objective.dimension()),
        options,
        Solve::minimize);
  }

  /** Judges {@code point} without moving it. */
  public static Result certify(Objective objective, double[] point, Options options) {
    return open(
        objective,
        Require.point("the point", point, objective.dimension()),
        options,
        Solve::certify);
  }

  /**
   * Gives {@code action} a run at {@code point} with no budget, for diagnostics and experiments.
   */
  public static <T> T inspect(
      Objective objective, double[] point, Options options, Function<Run, T> action) {
    return open(
        objective,
        Require.point("the point", point, objective.dimension()),
        options,
        solve -> action.apply(solve.run));
  }

  private static <T> T open(
      Objective objective, double[] x, Options options, Function<Solve, T> action) {
    Meter meter = new Meter(options, System.nanoTime());
    OracleSource source = OracleSource.of(objective);
    Proximal term = source instanceof Composite composite ? composite.term() : null;
    try (Engine engine = Engine.open(options.backend(), options.threads());
        Oracle oracle = source.open(engine)) {
      if (engine.isFallback()) {
        options.notes().accept(engine.reason());
      }
      String finder = options.curvature().orElse(Solvers.named(options.solver()).finder());
      return action.apply(new Solve(new Run(oracle, term, x, options, engine, meter, finder), x));
    }
  }

  private Result minimize() {
    Fit.require(spec, options, run.oracle(), run.proximal().isPresent());
    run.proximal().project(x);
    return guarded(spec.name(), () -> begin() ? search() : best(Status.NON_FINITE, whyNotBegun()));
  }

  private Result certify() {
    if (!Double.isFinite(run.proximal().value(x))) {
      throw new IllegalArgumentException("the point lies outside the domain of the proximal term");
    }
    return guarded(
        "none",
        () -> {
          value(x);
          run.meter().enforce(true);
          return Conclusion.of(check(true));
        });
  }

  private Result guarded(String solver, Supplier<Conclusion> work) {
    try {
      try {
        return result(solver, work.get());
      } catch (Halt halt) {
        return result(
            solver, best(halt.status(), Messages.sentence(Objects.toString(halt.getMessage()))));
      }
    } catch (Refusal refusal) {
      throw refusal;
    } catch (Exception | AssertionError | StackOverflowError failure) {
      run.engine().files().requireSameStamps();
      throw new SolveException(
          failure, result(solver, recorded(Status.CANCELLED, "It ended on " + failure + ".")));
    }
  }

  /** Values the start, and sets the first targets there. */
  private boolean begin() {
    sampledStart =
        spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE) ? SampledStart.of(run, x) : null;
    if (sampledStart != null) {
      run.meter().enforce(true);
      return true;
    }
    double[] gradient = new double[x.length];
    double value = run.oracle().evaluate(valuingBatch(), x, gradient);
    double[] given = run.journal().best();
    for (int i = 0;
        i < Domain.TRIES && !Double.isFinite(value) && run.proximal().hasBounds();
        i++) {
      Vectors.copy(new Domain(run.proximal(), x.length).offBounds(given, i), x);
      value = run.oracle().evaluate(valuingBatch(), x, gradient);
    }
    if (!Double.isFinite(value)
        || !Double.isFinite(new VectorKernels(run.engine()).norm(gradient))) {
      return false;
    }
    run.accept(x, value, gradient);
    run.meter().enforce(true);
    run.targets().begin(x, value, gradient, run.passes());
    return true;
  }

  private String whyNotBegun() {
    boolean valued = Double.isFinite(run.oracle().value(valuingBatch(), x));
    String cause = run.oracle().whyNotFinite(x);
    return (valued ? "The gradient" : "The objective")
        + " is not finite at the start. "
        + (cause != null ? cause : "Start inside the function's domain, or state that as bounds.");
  }

  private Conclusion search() {
    if (options.restarts() == 0) {
      return descendAndCheck();
    }
    restarts = new Restarts(run, spec.factory(), this::descendAndCheck, x);
    return restarts.search();
  }

  private Conclusion descendAndCheck() {
    improvements = 0;
    Driver driver = spec.factory().get();
    boolean searchesByCertificate =
        spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE) && options.curvature().isEmpty();
    boolean secondOrder = spec.finder() != null;
    for (int retries = 0; ; ) {
      Ending ending = driver.descend(run, x);
      run.leaveMethod();
      if (ending != Ending.CONVERGED && run.oracle().kind() != Kind.STREAM) {
        settleOnBest();
      }
      if (ending == Ending.NON_FINITE) {
        return best(Status.NON_FINITE, "Every step from it, however short, met NaN or infinity.");
      }
      boolean stalled = ending == Ending.STALLED;
      Verdict verdict = checkAndFinish(stalled);
      Direction direction = verdict.direction();
      Improvement better = improvements < MOST_IMPROVEMENTS ? verdict.improvement() : null;
      if (verdict.finding() != null && searchesByCertificate) {
        run.meter().countSearch();
      }
      double target = run.eps();
      run.targets().adopt(verdict);
      if (direction != null && secondOrder) {
        // A driver's own finder gets another try, unless the way down is one that it cannot see.
        boolean visible =
            direction.curvature() < -1e-3 * run.epsH() && (better == null || retries < 2);
        if (!searchesByCertificate && !stalled && visible && ++retries <= MOST_RETRIES) {
          run.targets().tightenSearch(direction.curvature());
        } else if (escape(verdict, direction)) {
          retries = 0;
        } else {
          return unescapable(verdict);
        }
      } else if (verdict.answer() != Verdict.Answer.NOT_STATIONARY) {
        return Conclusion.of(verdict);
      } else if (better != null && spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE)) {
        moveTo(better);
      } else if (stalled || ++retries > MOST_RETRIES) {
        return Conclusion.of(verdict).as(Status.STALLED, whyStalled(verdict));
      } else if (run.eps() >= target) {
        run.targets().tightenGradient();
      }
    }
  }

  /**
   * Checks x. The default test asks for the last digits of f, which first-order steps reach slowly
   * if at all, so what little is left is taken by the check's own Newton steps.
   */
  private Verdict checkAndFinish(boolean stalled) {
    boolean auto = spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE);
    for (int steps = 0; ; steps++) {
      // A saddle can stall a descent before its gradient meets a tolerance such as 0.
      Verdict verdict = check(stalled && options.eps().isPresent() && spec.finder() != null);
      Improvement better = verdict.improvement();
      if (better == null
          || verdict.direction() != null
          || improvements >= MOST_IMPROVEMENTS
          || (auto && steps == IMPROVEMENTS_IN_A_ROW)
          || !run.targets().isLastDigits(x, verdict.value(), better.gain(), stalled)) {
        return verdict;
      }
      moveTo(better);
    }
  }

  private boolean escape(Verdict verdict, Direction direction) {
    Improvement better = verdict.improvement();
    if (better == null) {
      return Escape.along(run, valuingBatch(), x, direction);
    }
    if (improvements >= MOST_IMPROVEMENTS) {
      return false;
    }
    run.countEscape();
    moveTo(better);
    boolean slight = run.targets().isLastDigits(x, verdict.value(), better.gain(), true);
    improvements = slight ? improvements + SLIGHT_ESCAPE : 0;
    return true;
  }

  private Conclusion unescapable(Verdict verdict) {
    if (verdict.improvement() != null) {
      return Conclusion.of(verdict).as(Status.STALLED, Messages.tooSlow(true));
    }
    boolean saddle = verdict.answer() == Verdict.Answer.SADDLE;
    return Conclusion.of(verdict).as(saddle ? Status.SADDLE : Status.STALLED, Messages.NO_ESCAPE);
  }

  private void moveTo(Improvement better) {
    improvements++;
    Vectors.copy(better.x(), x);
    double[] gradient = new double[x.length];
    run.accept(x, run.oracle().evaluate(Batch.ALL, x, gradient), gradient);
  }

  private Verdict check(boolean thorough) {
    double before = run.meter().seconds();
    run.journal().setCertifying(true);
    try {

      return certificate.check(x, thorough);
    } finally {
      certifySeconds = run.meter().seconds() - before;
      run.journal().setCertifying(false);
    }
  }

  private String whyStalled(Verdict verdict) {
    String fault = certificate.faultyDerivative(x);
    if (fault != null) {
      return fault;
    }
    if (run.oracle().kind() == Kind.STREAM) {
      return verdict.remark();
    }
    if (verdict.improvement() != null) {
      return Messages.tooSlow(spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE));
    }
    if (spec.has(SolverSpec.Feature.SMALL_BATCHES)) {
      return Messages.NO_PROGRESS;
    }
    return verdict.eps() == 0 && options.eps().isPresent()
        ? Messages.ROUNDING_AS_ASKED
        : Messages.ROUNDING;
  }

  /** The verdict on the best iterate, for a run that ends without a check. */
  private Conclusion best(Status status, String remark) {
    run.meter().enforce(false);
    double before = run.meter().seconds();
    try {
      settleOnBest();
    } catch (Halt unbounded) {
      return recorded(
          unbounded.status(), Messages.sentence(Objects.toString(unbounded.getMessage())));
    }
    certifySeconds = run.meter().seconds() - before;
    return recorded(status, remark);
  }

  private void settleOnBest() {
    double[] unvalued = run.journal().unvalued();
    if (unvalued != null) {
      value(unvalued.clone());
    }
    if (sampledStart != null && sampledStart.mayBeat(run.journal().bestValue())) {
      value(sampledStart.x());
    }
    sampledStart = null;
    Vectors.copy(run.journal().best(), x);
  }

  private void value(double[] point) {
    double[] gradient = new double[point.length];
    double smooth = run.oracle().evaluate(valuingBatch(), point, gradient);
    double total = smooth + run.proximal().value(point);
    if (Double.isFinite(total) && Vectors.isFinite(gradient)) {
      run.journal().accept(point, total, run.proximal().stationarity(point, gradient));
    }
  }

  private Conclusion recorded(Status status, String remark) {
    Journal journal = run.journal();
    Vectors.copy(journal.best(), x);
    return Conclusion.of(new Verdict(journal.bestValue(), journal.bestNorm())).as(status, remark);
  }

  /** Every term; of a stream, one fixed sample, so that its values can be compared. */
  private Batch valuingBatch() {
    return run.oracle().kind() == Kind.STREAM
        ? run.newBatch().draw(new SplittableRandom(options.seed()), STREAM_SAMPLES)
        : Batch.ALL;
  }

  /** A certificate is about the data as it was read, so files used in place are read once more. */
  private void requireSameData() {
    double before = run.meter().seconds();
    run.engine().files().requireSameContent(run.engine().threads());
    certifySeconds += run.meter().seconds() - before;
  }

  private Result result(String solver, Conclusion conclusion) {
    if (conclusion.status() == Status.CERTIFIED) {
      requireSameData();
    }
    Verdict verdict = conclusion.verdict();
    Finding finding = verdict.finding();
    boolean randomised =
        conclusion.status() == Status.CERTIFIED
            && finding != null
            && finding.failureProbability() > 0;
    return new Outcome(
        x.clone(),
        conclusion.withDefaults(run.targets().statedEps(), run.targets().statedEpsH()),
        randomised ? options.failureProbability() : 0,
        solver,
        run.methods().isEmpty() ? solver : String.join(", then ", run.methods()),
        run.engine().backend(),
        run.meter().counts(),
        run.meter().seconds() - certifySeconds,
        certifySeconds,
        run.journal().trace(verdict.value(), verdict.gradientNorm()),
        run.tuning().used(),
        restarts == null ? List.of() : restarts.minima());
  }
}
