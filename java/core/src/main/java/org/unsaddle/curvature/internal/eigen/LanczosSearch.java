package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.curvature.internal.Ritz;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * The smallest eigenpair by Lanczos.
 *
 * <p>A small matrix gets {@link OrthogonalLanczos}. A large one gets the plain recurrence in O(n)
 * memory. If its diagonal spans orders of magnitude, that runs on D^−½(A − θI)D^−½ for the best
 * quotient θ so far, which converges quadratically in θ: Morgan and Scott, "Preconditioning the
 * Lanczos algorithm for sparse symmetric eigenvalue problems".
 */
final class LanczosSearch {
  /** Up to this size a whole basis is affordable. */
  static final int LARGEST_ORTHOGONAL = 4096;

  private static final int FEWEST_STEPS = 8;
  private static final double WIDE_DIAGONAL = 1000;
  private static final double INNER_ACCURACY = 1e-4;

  private LanczosSearch() {}

  static void run(Bracket bracket) {
    double n = bracket.dimension();
    boolean small = n <= LARGEST_ORTHOGONAL && 10 * n * n < MemoryBudget.heap();
    while (!bracket.isConverged()) {
      if (small) {
        orthogonal(bracket);
      } else {
        Scaling scaling = scaling(bracket);
        plain(bracket, scaling);
        bracket.settle(scaling);
      }
    }
  }

  private static void orthogonal(Bracket bracket) {
    double failureProbability = bracket.nextFailureProbability();
    OrthogonalLanczos lanczos = new OrthogonalLanczos(bracket, bracket.randomUnit());
    double offered = Double.POSITIVE_INFINITY;
    while (!bracket.isConverged() && !lanczos.isExhausted()) {
      lanczos.advance(FEWEST_STEPS + lanczos.steps() / 32);
      Ritz lowest = lanczos.lowest();
      bracket.noteRitzValue(lanczos.highest().value());
      if (lowest.residual() < offered / 4 || lowest.value() < bracket.value() - offered) {
        offered = lowest.residual();
        bracket.offer(lanczos.vector(lowest));
      }
      if (lanczos.rulesOutBelow(bracket.settlingBound(), failureProbability)) {
        bracket.raiseFloor(bracket.settlingBound(), lanczos.steps() == bracket.dimension());
      }
    }
    if (!bracket.isConverged()) {
      throw new Budget.Stop("the products are too inexact for the tolerance");
    }
  }

  /** One run, until its lowest Ritz pair has converged at or below the best quotient. */
  private static void plain(Bracket bracket, @Nullable Scaling scaling) {
    double theta = bracket.value();
    SymmetricOperator shifted = new Shifted(bracket, theta);
    Lanczos lanczos =
        new Lanczos(
            scaling == null ? shifted : scaling.around(shifted),
            bracket.engine(),
            bracket.random().nextLong());
    int nextLook = FEWEST_STEPS;
    while (lanczos.step() && lanczos.beta() > 0) {
      if (lanczos.steps() == nextLook) {
        nextLook += FEWEST_STEPS + nextLook / 32;
        double lowest = lanczos.smallest();
        double target =
            scaling == null
                ? bracket.tolerance(theta + lowest) / 8
                : Math.max(-INNER_ACCURACY * lowest, bracket.tolerance() / (8 * scaling.largest()));
        if (lowest <= target && lanczos.lowest().residual() <= target) {
          break;
        }
      }
    }
    double[] vector = lanczos.smallestVector();
    if (scaling != null) {
      scaling.solveUpper(vector);
    }
    bracket.offer(vector);
  }

  /** The scaling by the diagonal of A − θI, or null if it would gain little. */
  private static @Nullable Scaling scaling(Bracket bracket) {
    StoredMatrix stored = bracket.stored();
    if (stored == null) {
      return null;
    }
    double[] entries = stored.diagonal().clone();
    double margin = bracket.residual() + bracket.tolerance();
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < entries.length; j++) {
      entries[j] = Math.abs(entries[j] - bracket.value()) + margin;
      least = Math.min(least, entries[j]);
    }
    double largest = Vectors.maxAbs(entries);
    Arrays.setAll(entries, j -> 1 / Math.sqrt(entries[j]));
    return largest > WIDE_DIAGONAL * least ? new Scaling(entries, largest) : null;
  }

  /** A diagonal matrix D, by its inverse square roots and its largest entry. */
  private record Scaling(double[] inverseRoots, double largest) implements Preconditioner {
    @Override
    public void solveLower(double[] v) {
      for (int j = 0; j < v.length; j++) {
        v[j] *= inverseRoots[j];
      }
    }

    @Override
    public void solveUpper(double[] v) {
      solveLower(v);
    }

    SymmetricOperator around(SymmetricOperator inner) {
      return SymmetricOperator.of(
          inverseRoots.length,
          (v, out) -> {
            solveUpper(v);
            inner.multiply(v, out);
            solveLower(out);
          });
    }
  }
}
