package org.unsaddle.curvature.internal.eigen;

import java.util.function.BooleanSupplier;
import org.unsaddle.curvature.internal.Ritz;
import org.unsaddle.linalg.internal.Vectors;

/**
 * Shift-and-invert with Cholesky factors: Lanczos on (A − σI)⁻¹, while σ rises towards λ_min. A
 * factorisation succeeds only below λ_min, so each one proves a bound, and one that fails shows
 * that the shift is on or past an eigenvalue and moves it back.
 */
final class FactoredSearch {
  private static final int MOST_SHIFTS = 200;
  private static final int STEPS_A_LOOK = 4;
  private static final int MOST_STEPS = 40;

  /** A new shift closes at least this share of the bracket, short of one. */
  private static final double CLOSING = 1.0 / 16;

  private final Bracket bracket;
  private final ShiftedFactor factor;
  private double shift;
  private boolean factored;

  /** Whether Lanczos converged within its steps at the latest shift. */
  private boolean quick;

  /** λ_min is at most this: a shift whose factorisation failed. */
  private double ceiling = Double.POSITIVE_INFINITY;

  private FactoredSearch(Bracket bracket, ShiftedFactor factor) {
    this.bracket = bracket;
    this.factor = factor;
  }

  static void run(Bracket bracket, ShiftedFactor factor) {
    new FactoredSearch(bracket, factor).moveShiftUntil(bracket::isConverged);
  }

  /** The inverse at a shift that is near enough for Lanczos to converge quickly, with no proof. */
  static ShiftedInverse approach(Bracket bracket, ShiftedFactor factor) {
    FactoredSearch search = new FactoredSearch(bracket, factor);
    search.moveShiftUntil(() -> search.factored && (search.quick || bracket.isConverged()));
    return search.inverse();
  }

  private ShiftedInverse inverse() {
    return new ShiftedInverse(bracket, factor, shift);
  }

  private void moveShiftUntil(BooleanSupplier done) {
    double candidate = firstShift();
    double retreat = 2 * bracket.residual() + bracket.tolerance();
    for (int i = 0; i < MOST_SHIFTS && !done.getAsBoolean(); i++) {
      factored = factor.factor(candidate);
      if (factored) {
        shift = candidate;
        bracket.raiseFloor(shift, true);
        candidate = bracket.isConverged() ? shift : nextShift(iterate());
      } else {
        ceiling = candidate;
        double below = bracket.floor() - bracket.tolerance() / 2;
        candidate = Math.max(ceiling - retreat, Math.min(ceiling - tiny(), (below + ceiling) / 2));
        retreat *= 4;
      }
    }
    if (!done.getAsBoolean()) {
      throw new Budget.Stop("rounding keeps the shifts from closing in");
    }
  }

  /** Matrices that look positive are mostly semidefinite, and then no shift beats one near 0. */
  private double firstShift() {
    double likely = bracket.value() - 2 * bracket.residual() - bracket.tolerance() / 2;
    double first = Math.max(likely, bracket.floor() - tiny());
    return bracket.value() >= 0 ? Math.max(first, -tiny()) : first;
  }

  private double tiny() {
    return bracket.tolerance(0) / 4;
  }

  /** The next shift, given how far the latest quotient may be above λ_min. */
  private double nextShift(double error) {
    if (bracket.isSharp() && bracket.settlingBound() < ceiling) {
      return bracket.settlingBound();
    }
    double upper = Math.min(ceiling, bracket.value());
    double step = Math.max(bracket.tolerance() / 2, Math.min(error, CLOSING * (upper - shift)));
    return Math.max(upper - step, (shift + upper) / 2);
  }

  /** Runs Lanczos on the inverse, and returns an estimate of its eigenvalue's error. */
  private double iterate() {
    double[] start = bracket.randomUnit();
    Vectors.combine(1, bracket.vector(), CLOSING, start, start);
    Vectors.normalize(start);
    OrthogonalLanczos lanczos = new OrthogonalLanczos(inverse(), start);
    Ritz top;
    double error;
    do {
      lanczos.advance(STEPS_A_LOOK);
      top = lanczos.highest();
      error = top.residual() / top.value() / top.value();
      quick = lanczos.isExhausted() || error <= accuracy(shift + 1 / top.value());
    } while (!quick && lanczos.steps() < MOST_STEPS);
    bracket.offer(inverse().purified(lanczos.vector(top)));
    return 2 * error;
  }

  /** Solves are cheap, so they go for relative accuracy even where ‖A‖ sets the tolerance. */
  private double accuracy(double eigenvalue) {
    return Math.min(bracket.tolerance(eigenvalue) / 4, 1e-6 * (eigenvalue - shift));
  }
}
