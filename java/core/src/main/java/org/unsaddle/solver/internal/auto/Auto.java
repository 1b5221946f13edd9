package org.unsaddle.solver.internal.auto;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Escape;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.squares.SquaresDescent;

/**
 * The default solver: the frame of Yu, Zou and Gu, "Saving Gradient and Negative Curvature
 * Computations: Finding Local Minima More Efficiently", around the fastest first-order phase for
 * the problem. Curvature is examined only where the gradient is small, and one step leaves a
 * saddle.
 *
 * <p>Unless the user names a finder, the certificate is that examination, so a minimum costs one
 * search and not two.
 */
public final class Auto implements Driver {
  private final StreamDescent stream = new StreamDescent();
  private final ComponentOpening components = new ComponentOpening();
  private final SquaresDescent squares = new SquaresDescent();
  private boolean opened;
  private boolean sampled;

  @Override
  public Ending descend(Run run, double[] x) {
    while (true) {
      Ending ending = firstOrder(run, x);
      if (ending != Ending.CONVERGED || run.options().curvature().isEmpty()) {
        return ending;
      }
      Direction direction = run.findNegativeCurvature(x);
      Batch batch = run.oracle().kind() == Kind.STREAM ? stream.sample(run) : Batch.ALL;
      if (direction == null || !Escape.along(run, batch, x, direction)) {
        return ending;
      }
    }
  }

  private Ending firstOrder(Run run, double[] x) {
    if (run.oracle().kind() == Kind.STREAM) {
      run.enterMethod("L-BFGS on growing samples");
      return stream.descend(run, x);
    }
    run.enterMethod("Levenberg-Marquardt");
    if (squares.descend(run, x)) {
      return Ending.CONVERGED;
    }
    if (!run.proximal().isSeparable()) {
      run.enterMethod("ZeroFPR");
      return new ConstrainedDescent(run).descend(x);
    }
    run.enterMethod("Lanczos");
    if (components.descend(run, x)) {
      opened = true;
      return Ending.CONVERGED;
    }
    run.enterMethod("proximal Newton");
    if (!opened && ProximalNewtonDescent.converges(run, x)) {
      opened = true;
      return Ending.CONVERGED;
    }
    Traits traits = run.oracle().traits();
    Traits.Opening opening = run.proximal().isPresent() ? Traits.Opening.NONE : traits.opening();
    if (SampledDescent.suits(run)) {
      sampled = sampled || SampledDescent.open(run, x);
    } else if (opening == Traits.Opening.STOCHASTIC) {
      run.enterMethod("Adam");
      Openings.byAdam(run, x);
    } else if (opening == Traits.Opening.SAMPLE && !opened) {
      run.enterMethod("L-BFGS");
      Openings.onSample(run, x);
    }
    run.enterMethod("L-BFGS");
    boolean first = !opened;
    opened = true;
    try (PreconditionedDescent descent = new PreconditionedDescent(run, x, first)) {
      return descent.descend(x);
    }
  }
}
