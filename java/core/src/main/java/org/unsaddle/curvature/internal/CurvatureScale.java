package org.unsaddle.curvature.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/**
 * How large a Hessian is. Default tolerances follow from it.
 *
 * @param norm an estimate of ‖H‖ from below
 * @param typical the lower median of a few diagonal entries, which one badly scaled unknown cannot
 *     move, or the entry where the gradient is largest if that is less; at most {@code norm}
 * @param sensitivity how far the gradient moves when each unknown moves by its own size
 */
public record CurvatureScale(double norm, double typical, double sensitivity) {
  private static final int LANCZOS_STEPS = 6;
  private static final int DIAGONAL_ENTRIES = 7;

  /**
   * Measures {@code hessian} at x. No run's seed enters, so every tool gets the same tolerances.
   */
  static CurvatureScale measure(
      SymmetricOperator hessian, double[] x, double[] gradient, Engine engine) {
    int d = x.length;
    Lanczos lanczos = new Lanczos(hessian, engine, d);
    do {
      if (!lanczos.step()) {
        return new CurvatureScale(Double.NaN, Double.NaN, Double.NaN);
      }
    } while (lanczos.steps() < Math.min(d, LANCZOS_STEPS) && lanczos.beta() > 0);
    double norm = Math.max(Math.abs(lanczos.smallest()), Math.abs(lanczos.largest()));

    RandomGenerator random = new SplittableRandom(d);
    double[] probe = new double[d];
    double[] product = new double[d];
    double[] diagonal = new double[Math.min(d, DIAGONAL_ENTRIES)];
    int found = 0;
    for (int i = 0; i < diagonal.length; i++) {
      int j = d <= DIAGONAL_ENTRIES ? i : (int) ((i + random.nextDouble()) * d / diagonal.length);
      probe[j] = 1;
      hessian.multiply(probe, product);
      probe[j] = 0;
      norm = Math.max(norm, Math.abs(product[j]));
      if (product[j] != 0) {
        diagonal[found++] = Math.abs(product[j]);
      }
    }
    Arrays.sort(diagonal, 0, found);
    double typical = found == 0 ? norm : diagonal[(found - 1) / 2];

    // Among many stiff unknowns, a soft one shows itself by the gradient that is left on it.
    int steepest = 0;
    for (int j = 1; j < d; j++) {
      steepest = Math.abs(gradient[j]) > Math.abs(gradient[steepest]) ? j : steepest;
    }
    probe[steepest] = 1;
    hessian.multiply(probe, product);
    if (product[steepest] != 0) {
      typical = Math.min(typical, Math.abs(product[steepest]));
    }

    for (int j = 0; j < d; j++) {
      probe[j] = random.nextBoolean() ? x[j] : -x[j];
    }
    hessian.multiply(probe, product);
    return new CurvatureScale(norm, typical, Vectors.norm(product));
  }

  /** Whether every product was finite. */
  public boolean isFinite() {
    return Double.isFinite(norm + sensitivity);
  }
}
