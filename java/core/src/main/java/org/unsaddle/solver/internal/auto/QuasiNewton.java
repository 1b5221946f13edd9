package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.Ending;

/** L-BFGS steps on one fixed batch, with an optional preconditioner as the initial matrix. */
final class QuasiNewton implements Descent {
  private final LineSearch lineSearch;
  private final CurvaturePairs pairs;
  private final double[] direction;
  private Iterate current;
  private Iterate next;

  /** Starts at x, with {@code pairs} as far as they are filled. */
  QuasiNewton(Oracle oracle, Batch batch, double[] x, CurvaturePairs pairs) {
    this.pairs = pairs;
    lineSearch = new LineSearch(oracle, batch, pairs.vectors());
    direction = new double[x.length];
    current = new Iterate(x.length);
    next = new Iterate(x.length);
    Vectors.copy(x, current.x);
    current.evaluate(oracle, batch);
  }

  @Override
  public Iterate current() {
    return current;
  }

  @Override
  public boolean step() {
    return step(null);
  }

  /** Takes one step. If the memory leads nowhere it is dropped; false means that did not help. */
  boolean step(@Nullable Preconditioner preconditioner) {
    if (tryStep(preconditioner)) {
      return true;
    }
    if (pairs.isEmpty()) {
      return false;
    }
    pairs.clear();
    return tryStep(preconditioner);
  }

  @Override
  public Ending failure() {
    return lineSearch.metOnlyNonFinite() ? Ending.NON_FINITE : Ending.STALLED;
  }

  private boolean tryStep(@Nullable Preconditioner preconditioner) {
    pairs.vectors().combine(-1, current.gradient, 0, current.gradient, direction);
    pairs.solve(direction, preconditioner);
    if (pairs.isEmpty() && preconditioner == null) {
      // With nothing to give a scale, try a step of unit length, which scaling f does not change.
      Vectors.normalize(direction);
    }
    if (!lineSearch.search(current, direction, 1, next)) {
      return false;
    }
    pairs.add(current.x, next.x, current.gradient, next.gradient);
    Iterate previous = current;
    current = next;
    next = previous;
    return true;
  }
}
