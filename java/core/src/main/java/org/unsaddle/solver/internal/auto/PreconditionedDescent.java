package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.Ending;
import org.unsaddle.solver.internal.Run;

/**
 * L-BFGS whose initial matrix approximates the Hessian's magnitude: the problem's own
 * preconditioner, or for up to a thousand unknowns the formed Hessian. The matrix is rebuilt when
 * progress is slow and the passes since the last one have cost as much as it does, so building
 * never takes more than half the time. Where it is cheap, this is Newton's method.
 */
final class PreconditionedDescent implements AutoCloseable {
  private static final int LARGEST_FORMED = 1000;

  /** Plain steps come first, for the cost of this many formed Hessians and this many passes. */
  private static final int PLAIN_BUILDS = 4;

  private static final int PLAIN_PASSES = 50;

  /** A step that shrinks the gradient by this factor shows that the matrix still fits. */
  private static final double BRISK = 0.2;

  /** Under a default tolerance, a cheap problem is solved this much more accurately. */
  private static final double POLISH = 1e-6;

  private static final double LEAST_INTERVAL = 5;
  private static final double CHEAP_PASS = 2e5;
  private static final int MOST_POLISHING_STEPS = 200;

  private final Run run;
  private final CurvaturePairs pairs;
  private final QuasiNewton descent;
  private final boolean offered;
  private final double buildPasses;
  private final double firstPass;
  private @Nullable Preconditioner preconditioner;
  private double nextBuild;
  private double normAtBuild;
  private long stepsSinceBuild = Long.MAX_VALUE / 2;
  private int polishingSteps;

  PreconditionedDescent(Run run, double[] x) {
    this.run = run;
    firstPass = run.passes();
    Traits traits = run.oracle().traits();
    pairs = Lbfgs.affordablePairs(run);
    descent = new QuasiNewton(run.oracle(), Batch.ALL, x, pairs);
    offered = traits.preconditionerCost() < Traits.NEVER;
    double d = x.length;
    double formCost = Math.min(traits.formCost(), 2 * d * traits.productCost()) + 0.5 * d * d * d;
    double cost =
        offered ? traits.preconditionerCost() : d <= LARGEST_FORMED ? formCost : Traits.NEVER;
    buildPasses = cost / traits.passCost();
    // Far from a minimum the formed Hessian misleads, and easy problems never need it.
    nextBuild = offered ? 0 : run.passes() + PLAIN_BUILDS * buildPasses + PLAIN_PASSES;
  }

  Ending descend(double[] x) {
    StallWatch watch = new StallWatch();
    double previousNorm = 0;
    while (true) {
      Iterate at = descent.current();
      Vectors.copy(at.x, x);
      double norm = run.accept(x, at.value, at.gradient);
      boolean converged = norm <= run.eps();
      if (converged && !shouldPolish(norm)) {
        return Ending.CONVERGED;
      }
      if (watch.hasStalled(at.value, norm)) {
        return converged ? Ending.CONVERGED : Ending.STALLED;
      }
      if (isRebuildDue(norm, previousNorm) || (converged && polishingSteps == 1)) {
        rebuild(x);
      }
      previousNorm = norm;
      if (!step(x)) {
        return converged ? Ending.CONVERGED : descent.failure();
      }
    }
  }

  private boolean isRebuildDue(double norm, double previousNorm) {
    if (run.passes() < nextBuild) {
      return false;
    }
    if (buildPasses <= 1) {
      return true;
    }
    // At the rate since the last build, the end may come sooner than a new matrix would.
    double rate = Math.log(normAtBuild / norm) / stepsSinceBuild;
    boolean nearlyDone =
        preconditioner != null && rate * 1.5 * buildPasses > Math.log(norm / run.eps());
    return norm > BRISK * previousNorm && !nearlyDone;
  }

  private boolean shouldPolish(double norm) {
    return run.options().eps().isEmpty()
        && run.oracle().traits().passCost() <= CHEAP_PASS
        && norm > POLISH * run.eps()
        && polishingSteps++ < MOST_POLISHING_STEPS;
  }

  /** One step; before giving up, it tries a fresh matrix and then none. */
  private boolean step(double[] x) {
    boolean moved = descent.step(preconditioner);
    if (!moved && stepsSinceBuild > 0 && rebuild(x)) {
      moved = descent.step(preconditioner);
    }
    if (!moved && preconditioner != null) {
      close();
      moved = descent.step(null);
    }
    stepsSinceBuild++;
    return moved;
  }

  private boolean rebuild(double[] x) {
    if (buildPasses == Traits.NEVER) {
      return false;
    }
    close();
    preconditioner =
        offered ? run.oracle().preconditioner(x, 0, run.random().nextLong()) : formed(x);
    // The pairs correct a rough matrix, but only blur an exact one.
    if (!offered || run.oracle().traits().remote() && buildPasses <= 1) {
      pairs.clear();
    }
    stepsSinceBuild = 0;
    normAtBuild = pairs.vectors().norm(descent.current().gradient);
    // As the iterates settle, a matrix stays good for longer.
    double settled = Math.max(LEAST_INTERVAL, (run.passes() - firstPass) / 3);
    nextBuild = run.passes() + (buildPasses <= 1 ? buildPasses : Math.max(buildPasses, settled));
    return preconditioner != null;
  }

  private @Nullable Preconditioner formed(double[] x) {
    Oracle oracle = run.oracle();
    try (LocalCurvature local =
        new LocalCurvature(oracle.hessianAt(Batch.ALL, x), oracle.traits(), run.engine())) {
      return AbsoluteHessian.of(local.matrix());
    }
  }

  @Override
  public void close() {
    if (preconditioner != null) {
      preconditioner.close();
      preconditioner = null;
    }
  }
}
