package org.unsaddle.solver.internal;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.Status;

/** One run from start to result: the driver descends, and the certificate has the last word. */
public final class Solve {
  /** How often in a row the certificate may send a driver back before the run gives up. */
  private static final int MOST_RETRIES = 12;

  private static final long STREAM_SAMPLES = 1 << 14;

  private final Run run;
  private final Options options;
  private final SolverSpec spec;
  private final Certificate certificate;
  private final double[] x;
  private double certifySeconds;

  private Solve(Run run, double[] x) {
    this.run = run;
    this.x = x;
    options = run.options();
    spec = Solvers.named(options.solver());
    certificate = new Certificate(run);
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
      return action.apply(new Solve(new Run(oracle, term, x, options, engine, meter), x));
    }
  }

  private Result minimize() {
    Fit.require(spec, options, run.oracle(), run.proximal().isPresent());
    run.proximal().project(x);
    return guarded(
        spec.name(),
        () ->
            begin()
                ? descendAndCheck()
                : best(Status.NON_FINITE, "The objective is not finite at the start." + cause()));
  }

  private String cause() {
    String cause = run.oracle().whyNotFinite(x);
    return cause == null ? "" : " " + cause;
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
          return check(true);
        });
  }

  private Result guarded(String solver, Supplier<Verdict> work) {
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
      throw new SolveException(
          failure, result(solver, recorded(Status.CANCELLED, "It ended on " + failure + ".")));
    }
  }

  /** Values the start and measures the default tolerances there. */
  private boolean begin() {
    double[] gradient = new double[x.length];
    double value = run.oracle().evaluate(valuingBatch(), x, gradient);
    if (!Double.isFinite(value)
        || !Double.isFinite(new VectorKernels(run.engine()).norm(gradient))) {
      return false;
    }
    run.accept(x, value, gradient);
    run.meter().enforce(true);
    run.targets().begin(x, value, gradient, run.passes());
    return true;
  }

  private Verdict descendAndCheck() {
    Driver driver = spec.factory().get();
    boolean searchesByCertificate =
        spec.has(SolverSpec.Feature.ESCAPES_BY_CERTIFICATE) && options.curvature().isEmpty();
    for (int retries = 0; ; ) {
      Ending ending = driver.descend(run, x);
      if (ending != Ending.CONVERGED && run.oracle().kind() != Kind.STREAM) {
        settleOnBest();
      }
      if (ending == Ending.NON_FINITE) {
        return best(Status.NON_FINITE, "Every step from it, however short, met NaN or infinity.");
      }
      // A saddle can stall a descent before its gradient meets a tolerance such as 0.
      boolean stalled = ending == Ending.STALLED;
      Verdict verdict = check(stalled && spec.finder() != null);
      Direction direction = verdict.direction();
      if (verdict.finding() != null && searchesByCertificate) {
        run.meter().countSearch();
      }
      double target = run.eps();
      run.targets().adopt(verdict);
      if (direction != null && spec.finder() != null && (searchesByCertificate || stalled)) {
        if (Escape.along(run, valuingBatch(), x, direction)) {
          retries = 0;
        } else if (!certificate.relax(direction.curvature())) {
          return unescapable(verdict);
        }
      } else if (verdict.status() == Status.NOT_STATIONARY) {
        if (stalled || ++retries > MOST_RETRIES) {
          return verdict.as(Status.STALLED, whyStalled(verdict));
        }
        if (run.eps() >= target) {
          run.targets().tightenGradient();
        }
      } else if (direction != null && spec.finder() != null && ++retries <= MOST_RETRIES) {
        run.targets().tightenSearch(direction.curvature());
      } else {
        return verdict;
      }
    }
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

  private Verdict unescapable(Verdict verdict) {
    return verdict.as(
        verdict.status() == Status.SADDLE ? Status.SADDLE : Status.STALLED, Messages.NO_ESCAPE);
  }

  private String whyStalled(Verdict verdict) {
    String fault = Consistency.fault(run.oracle(), x);
    if (fault != null) {
      return fault;
    }
    if (run.oracle().kind() == Kind.STREAM) {
      return verdict.remark();
    }
    if (spec.has(SolverSpec.Feature.SMALL_BATCHES)) {
      return Messages.NO_PROGRESS;
    }
    return verdict.eps() == 0 && options.eps().isPresent()
        ? Messages.ROUNDING_AS_ASKED
        : Messages.ROUNDING;
  }

  /** The verdict on the best iterate, for a run that ends without a check. */
  private Verdict best(Status status, String remark) {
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

  private Verdict recorded(Status status, String remark) {
    Journal journal = run.journal();
    Vectors.copy(journal.best(), x);
    return Verdict.early(
        status, journal.bestValue(), journal.bestNorm(), run.targets().statedEps(), remark);
  }

  /** Every term; of a stream, one fixed sample, so that its values can be compared. */
  private Batch valuingBatch() {
    return run.oracle().kind() == Kind.STREAM
        ? run.newBatch().draw(new SplittableRandom(options.seed()), STREAM_SAMPLES)
        : Batch.ALL;
  }

  private Result result(String solver, Verdict verdict) {
    Finding finding = verdict.finding();
    boolean randomised =
        verdict.status() == Status.CERTIFIED && finding != null && finding.failureProbability() > 0;
    return new Outcome(
        x.clone(),
        verdict.withDefaults(run.targets().statedEps(), run.targets().statedEpsH()),
        randomised ? options.failureProbability() : 0,
        solver,
        run.engine().backend(),
        run.meter().counts(),
        run.meter().seconds() - certifySeconds,
        certifySeconds,
        run.journal().trace(verdict.value(), verdict.gradientNorm()),
        run.tuning().used());
  }
}
