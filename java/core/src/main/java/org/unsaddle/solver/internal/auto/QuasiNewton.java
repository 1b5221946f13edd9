package org.unsaddle.solver.internal.auto;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * L-BFGS steps on one fixed batch, with an optional preconditioner as the initial matrix. Under
 * bounds or an L1 term it steps on the unknowns that are free, as in Bertsekas, "Projected Newton
 * methods for optimization problems with simple constraints".
 */
final class QuasiNewton implements Descent {
  private static final int MOST_TRIALS = 60;
  private static final int POLISHING_TRIALS = 4;

  private final LineSearch lineSearch;
  private final ProximalTerm term;
  private final CurvaturePairs pairs;
  private final double[] direction;
  private final double[] slopes;
  private final double[] nextSlopes;
  private final boolean[] held;
  private Iterate current;
  private Iterate next;
  private int trials = MOST_TRIALS;
  private double predicted = Double.POSITIVE_INFINITY;

  /**
   * Starts at x, with {@code pairs} as far as they are filled. The run's term must be separable.
   */
  QuasiNewton(Run run, Batch batch, double[] x, CurvaturePairs pairs) {
    this.pairs = pairs;
    term = run.proximal();
    lineSearch = new LineSearch(run.oracle(), batch, term, pairs.vectors());
    direction = new double[x.length];
    slopes = new double[term.isPresent() ? x.length : 0];
    nextSlopes = new double[slopes.length];
    held = new boolean[slopes.length];
    current = new Iterate(x.length);
    next = new Iterate(x.length);
    Vectors.copy(x, current.x);
    current.evaluate(run.oracle(), batch);
  }

  @Override
  public Iterate current() {
    return current;
  }

  /** Makes each line search end after so many trials. */
  void limitTrials(int most) {
    trials = most;
  }

  /** The fall that the last step's quadratic model predicted; infinite if it had none. */
  double predicted() {
    return predicted;
  }

  /** Whether any unknown is on a bound or a kink. */
  boolean isOnEdge() {
    return IntStream.range(0, held.length).anyMatch(j -> isBlocked(j, 1) || isBlocked(j, -1));
  }

  /** Whether the last step changed every unknown that it moved by a good share of itself. */
  boolean isHeadingForZero() {
    return IntStream.range(0, direction.length)
            .filter(j -> Math.abs(direction[j]) >= Math.ulp(current.x[j]))
            .mapToDouble(j -> Math.abs(direction[j] / current.x[j]))
            .min()
            .orElse(0)
        > 1e-3;
  }

  /** Whether the last step moved only the last digits of the unknowns, and did not lower f. */
  boolean isAtLastDigits() {
    return current.value >= next.value && predicted <= lineSearch.lastDigits(current);
  }

  /** Takes one step if that is easy: it gives up after a few trials. */
  boolean polish(@Nullable Preconditioner preconditioner) {
    return tryStep(preconditioner, POLISHING_TRIALS);
  }

  @Override
  public boolean step() {
    return step(null);
  }

  /** Takes one step. If the memory leads nowhere it is dropped; false means that did not help. */
  boolean step(@Nullable Preconditioner preconditioner) {
    if (tryStep(preconditioner, trials)) {
      return true;
    }
    if (pairs.isEmpty()) {
      return false;
    }
    pairs.clear();
    return tryStep(preconditioner, trials);
  }

  @Override
  public Ending failure() {
    return lineSearch.metOnlyNonFinite() ? Ending.NON_FINITE : Ending.STALLED;
  }

  private boolean tryStep(@Nullable Preconditioner preconditioner, int mostTrials) {
    double[] gradient = term.isPresent() ? freeSlopes() : current.gradient;
    pairs.vectors().combine(-1, gradient, 0, gradient, direction);
    if (preconditioner != null && term.isPresent()) {
      preconditioner.hold(held);
    }
    pairs.solve(direction, preconditioner);
    for (int j = 0; j < held.length; j++) {
      direction[j] = held[j] || isBlocked(j, direction[j]) ? 0 : direction[j];
    }
    boolean scaled = !pairs.isEmpty() || preconditioner != null;
    if (!scaled) {
      // With nothing to give a scale, try a step of unit length, which scaling f does not change.
      Vectors.normalize(direction);
    }
    double slope = pairs.vectors().dot(gradient, direction);
    predicted = scaled ? -slope / 2 : Double.POSITIVE_INFINITY;
    if (!lineSearch.search(current, direction, slope, mostTrials, next)) {
      return false;
    }
    for (int j = 0; j < held.length; j++) {
      // The kink adds the same slope at both ends, for the step stays on one piece.
      double added = slopes[j] - current.gradient[j] + term.l2(j) * (next.x[j] - current.x[j]);
      nextSlopes[j] = held[j] ? 0 : next.gradient[j] + added;
    }
    double[] nextGradient = term.isPresent() ? nextSlopes : next.gradient;
    pairs.add(current.x, next.x, gradient, nextGradient, lineSearch.bending());
    Iterate previous = current;
    current = next;
    next = previous;
    return true;
  }

  /** The slopes of f + ψ, with 0 for each unknown that a bound or a kink holds. */
  private double[] freeSlopes() {
    for (int j = 0; j < held.length; j++) {
      double slope = term.slope(j, current.x[j], current.gradient[j]);
      boolean holds = isBlocked(j, -slope);
      if (holds && !held[j]) {
        pairs.drop(j);
      }
      held[j] = holds;
      slopes[j] = holds ? 0 : slope;
    }
    return slopes;
  }

  private boolean isBlocked(int j, double move) {
    double x = current.x[j];
    return move < 0
        ? x <= term.floor(j, x, current.gradient[j])
        : move > 0 && x >= term.ceiling(j, x, current.gradient[j]);
  }
}
