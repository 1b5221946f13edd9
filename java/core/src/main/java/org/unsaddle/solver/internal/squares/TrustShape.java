package org.unsaddle.solver.internal.squares;

/** The shape of a trust region: how far each unknown may move at radius 1. It ignores units. */
final class TrustShape {
  /** What a move is measured against. */
  enum Measure {
    /**
     * The unknown's own size. One that matters little cannot run off to where it does not matter at
     * all, as the rate of a decay would.
     */
    SIZES,
    /** The change of the residuals that it alone causes: Moré's scaling, which knows no origin. */
    COLUMNS
  }

  /** The first step may change the unknowns, or the residuals, by this share. */
  private static final double FIRST_SHARE = 0.25;

  private final Measure measure;
  private final double[] largest;
  private final double[] lengths;

  TrustShape(Measure measure, int dimension) {
    this.measure = measure;
    largest = new double[dimension];
    lengths = new double[dimension];
  }

  /** The radius to start with, where the residuals have the norm {@code misfit}. */
  double firstRadius(double misfit) {
    return measure == Measure.SIZES ? FIRST_SHARE : misfit;
  }

  /** The lengths at x, where the Jacobian's columns have these {@code norms}; to be read only. */
  double[] lengthsAt(double[] x, double[] norms, double misfit) {
    for (int j = 0; j < x.length; j++) {
      if (measure == Measure.COLUMNS) {
        largest[j] = Math.max(largest[j], norms[j]);
        lengths[j] = largest[j] >= Double.MIN_NORMAL ? 1 / largest[j] : 0;
      } else {
        // Its largest size so far, so that an unknown can pass through 0.
        lengths[j] = Math.max(lengths[j], Math.abs(x[j]));
        lengths[j] = lengths[j] == 0 && norms[j] > 0 ? misfit / norms[j] : lengths[j];
      }
    }
    return lengths;
  }
}
