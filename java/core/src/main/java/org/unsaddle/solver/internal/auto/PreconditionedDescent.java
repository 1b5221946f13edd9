package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.certificate.internal.Improvement;
import org.unsaddle.certificate.internal.LocalModel;
import org.unsaddle.certificate.internal.ModelSteps;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * L-BFGS whose initial matrix is the metric: the problem's own preconditioner, or else that of its
 * local model. The metric is rebuilt when progress is slow; where that is cheap, this is Newton's
 * method. While a bound or a kink is met, each rebuild also takes the model's step, which settles
 * the free unknowns far sooner than projected steps do.
 */
final class PreconditionedDescent implements AutoCloseable {
  /** A step that shrinks the gradient by this factor shows that the matrix still fits. */
  private static final double BRISK = 0.2;

  /** Under the default ε, the descent ends when it predicts this share of the resolution. */
  private static final double SETTLED = 0.1;

  /** Towards a minimum of 0 there is no resolution, and it ends at this share of its fall. */
  private static final double FALLEN = 1e-20;

  /**
   * A cheap problem goes on for a while. Its user may want x as well as f, and at a degenerate
   * minimum these steps cost far less than the certificate's.
   */
  private static final double CHEAP_PASS = 2e5;

  private static final double POLISH = 1e-8;
  private static final int LEAST_POLISHING_STEPS = 20;

  private final Run run;
  private final CurvaturePairs pairs;
  private final MetricSchedule schedule;
  private final boolean offered;
  private final boolean first;
  private QuasiNewton descent;
  private @Nullable LocalModel model;
  private @Nullable Preconditioner preconditioner;
  private double normAtBuild;
  private double modelGain = Double.POSITIVE_INFINITY;
  private long stepsSinceBuild = Long.MAX_VALUE / 2;
  private int polishingSteps;

  /** A descent from x. One that is not the run's {@code first} may already be near its end. */
  PreconditionedDescent(Run run, double[] x, boolean first) {
    this.run = run;
    this.first = first;
    // Under an L1 term, a local model that is not formed takes too many products for its step.
    boolean suits =
        !run.proximal().isPresent() || (run.proximal().l1(0) > 0 && !MetricSchedule.canForm(run));
    offered = run.oracle().traits().preconditionerCost() < Traits.NEVER && suits;
    // The corrections assume one initial matrix, and an offered one is rebuilt every few steps.
    pairs = offered ? Lbfgs.affordablePairs(run) : Lbfgs.affordablePairs(run).corrected();
    descent = new QuasiNewton(run, Batch.ALL, x, pairs);
    schedule = new MetricSchedule(run, offered);
  }

  Ending descend(double[] x) {
    StallWatch watch = new StallWatch();
    boolean given = run.options().eps().isPresent();
    double startValue = run.startValue();
    double previousNorm = 0;
    // A later descent starts beside a saddle, to which a mean could lead back.
    boolean smooths = given && first && run.oracle().traits().userCode();
    ResidualSmoothing smoothing = new ResidualSmoothing(run, pairs.vectors());
    for (long steps = 0; ; steps++) {
      Iterate at = descent.current();
      Vectors.copy(at.x, x);
      double norm = run.accept(x, at.value, at.gradient);
      double value = at.value + run.proximal().value(x);
      double goal = Math.max(SETTLED * run.resolution(value), FALLEN * (startValue - value));
      double left =
          given ? norm / run.eps() : Math.sqrt(Math.min(descent.predicted(), modelGain) / goal);
      boolean converged = norm == 0 || left <= 1;
      // An opening on samples may have done all the work.
      boolean opened = steps == 0 && first && norm <= run.eps();
      if (opened || norm == 0 || (converged && !shouldPolish(value, steps))) {
        return Ending.CONVERGED;
      }
      Iterate mean = smooths && !run.proximal().isPresent() ? smoothing.add(at, norm) : null;
      if (mean != null) {
        Vectors.copy(mean.x, x);
        run.accept(x, mean.value, mean.gradient);
        return Ending.CONVERGED;
      }
      if (watch.hasStalled(value, norm)) {
        return converged ? Ending.CONVERGED : Ending.STALLED;
      }
      if (!converged && isRebuildDue(norm, previousNorm, left) && rebuild(norm, false)) {
        continue;
      }
      previousNorm = norm;
      if (!step(norm, converged)) {
        return converged ? Ending.CONVERGED : descent.failure();
      }
    }
  }

  /** {@code left} is the factor by which the gradient still has to fall. */
  private boolean isRebuildDue(double norm, double previousNorm, double left) {
    if (!schedule.isDue() || schedule.buildPasses() <= 1) {
      return schedule.isDue();
    }
    // At the rate since the last build, the end may come sooner than a new matrix would.
    double rate = Math.log(normAtBuild / norm) / stepsSinceBuild;
    boolean nearlyDone =
        preconditioner != null && rate * 1.5 * schedule.buildPasses() > Math.log(left);
    return norm > BRISK * previousNorm && !nearlyDone;
  }

  private boolean shouldPolish(double value, long steps) {
    return run.options().eps().isEmpty()
        && run.oracle().traits().passCost() <= CHEAP_PASS
        && run.oracle().kind() != Kind.VALUES_ONLY
        && descent.predicted() > POLISH * Math.ulp(value)
        && !descent.isHeadingForZero()
        && !descent.isAtLastDigits()
        && 3 * polishingSteps++ < 2 * steps + LEAST_POLISHING_STEPS;
  }

  /** One step; before giving up, it tries a fresh matrix and then none. */
  private boolean step(double norm, boolean converged) {
    boolean moved = converged ? descent.polish(preconditioner) : descent.step(preconditioner);
    if (!moved && !converged && stepsSinceBuild > 0) {
      moved = rebuild(norm, true) || (preconditioner != null && descent.step(preconditioner));
    }
    if (!moved && !converged && preconditioner != null) {
      close();
      moved = descent.step(null);
    }
    stepsSinceBuild++;
    return moved;
  }

  /** Returns whether it has also moved. */
  private boolean rebuild(double norm, boolean stuck) {
    close();
    Iterate at = descent.current();
    Improvement better = null;
    double before = run.passes();
    if (offered) {
      preconditioner = run.oracle().preconditioner(at.x, 0, run.random().nextLong());
    } else {
      model = schedule.modelAt(at, stuck);
      preconditioner = ModelSteps.preconditioner(model);
      before = run.passes();
      // By differences, conjugate gradients without a metric take twice the calls of plain steps.
      boolean pays = stuck || preconditioner != null || run.oracle().hasExactHessian();
      better = pays && descent.isOnEdge() ? ModelSteps.improvement(model) : null;
    }
    // The pairs correct a rough matrix, but only blur an exact one.
    boolean remote = run.oracle().traits().remote();
    if (offered ? remote && schedule.buildPasses() <= 1 : schedule.forms()) {
      pairs.clear();
    }
    stepsSinceBuild = 0;
    normAtBuild = norm;
    schedule.built(offered ? 0 : run.passes() - before);
    if (better != null) {
      pairs.clear();
      modelGain = better.gain();
      descent = new QuasiNewton(run, Batch.ALL, better.x(), pairs);
    }
    return better != null;
  }

  @Override
  public void close() {
    if (preconditioner != null) {
      preconditioner.close();
      preconditioner = null;
    }
    if (model != null) {
      model.close();
      model = null;
    }
  }
}
