package org.unsaddle.curvature.internal.finder;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Refusal;

/**
 * Shift-and-invert: Garber and Hazan, "Fast and simple PCA via convex optimization". It is the
 * power method on (H + sI)⁻¹, while the shift s closes in on −λ_min. Finite sums are solved by
 * {@link KatyushaSolver}, everything else by {@link ConjugateGradients}.
 *
 * <p>Departures: (1) s stops just above ε_H, which is all that the answer needs; (2) a solver that
 * meets an indefinite matrix has found a direction, and if the problem refutes it the shift moves
 * back; (3) it ends once the iterate has grown too little to hide an eigenvalue below −ε_H, and
 * each solve is accurate enough to keep such a component; (4) adaptive searches take one solve for
 * each shift and close three quarters of the gap, bounded by {@link SearchBudget}; (5) a stream is
 * a {@link FixedSample}.
 */
public final class ShiftInvertFinder extends Finder {
  private static final String SHIFT = "finder-shift";
  private static final String SOLVER = "finder-solver";
  private static final String SOLVES = "finder-solves";

  /** The names that a user may fix. */
  public static final Set<String> PARAMETERS = Set.of(Probe.SMOOTHNESS, SHIFT, SOLVES, SOLVER);

  /** The last shift, in units of ε_H. */
  private static final double LAST_SHIFT = 1.25;

  private static final int MOST_ROUNDS = 400;
  private static final double LOOSEST_RESIDUAL = 1e-2;

  /** The share of the least component that one solve's residual may use up. */
  private static final double RESIDUAL_SHARE = 1.0 / 32;

  /** A finder for one run. */
  public ShiftInvertFinder() {
    super(false);
  }

  @Override
  @Nullable Direction search(Probe probe) {
    return FixedSample.whole(probe, hessian -> attempt(probe, hessian));
  }

  private static Attempt attempt(Probe probe, Hessian hessian) {
    double[] w = probe.start();
    double smoothness = probe.firstSmoothness(() -> probe.products().norm(hessian));
    if (!(smoothness > 0)) {
      return new Attempt(w, false);
    }
    return new Inversion(probe, hessian, smoothness, w).run();
  }

  /** The iterate, the shift and the bound on what the start can have hidden. */
  private static final class Inversion {
    private final Probe probe;
    private final Hessian hessian;
    private final KatyushaSolver solver;
    private final double[] w;
    private final double[] z;
    private final double lastShift;
    private double shift;
    private double gap;
    private double curvature;

    /** A component below −ε_H has grown by at least the inverse of this, relative to w. */
    private double shrinkage = 1;

    Inversion(Probe probe, Hessian hessian, double smoothness, double[] w) {
      this.probe = probe;
      this.hessian = hessian;
      this.w = w;
      z = new double[w.length];
      double choice = probe.tuning().get(SOLVER, () -> 1);
      if (choice != 1 && choice != 2) {
        throw new Refusal("parameter " + SOLVER + " must be 1 (Katyusha X) or 2 (Natasha-full)");
      }
      solver = new KatyushaSolver(probe, hessian, smoothness, choice == 2);
      lastShift = LAST_SHIFT * probe.tolerance();
      shift = Math.max(lastShift, probe.tuning().get(SHIFT, () -> 2 * smoothness));
      gap = shift / 2;
    }

    Attempt run() {
      double theorem = 1.25 * (probe.logOdds() - Math.log(probe.search().failureProbability() / 3));
      double solves = probe.tuning().get(SOLVES, () -> probe.isPaper() ? Math.ceil(theorem) : 1);
      double least = Math.exp(probe.logLeastComponent());
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double halfGap = 0;
        for (int i = 0; i < solves && halfGap >= 0; i++) {
          halfGap = invert(RESIDUAL_SHARE * least / (solves * shrinkage));
          if (probe.isNegative(curvature)) {
            return new Attempt(w, true);
          }
          if (shrinkage < least / 2 || Double.isNaN(curvature) || probe.givesUpAt(w)) {
            return new Attempt(w, false);
          }
        }
        if (halfGap >= 0) {
          double next = Math.max(lastShift, shift - (probe.isPaper() ? 0.5 : 1.5) * halfGap);
          gap = Math.min(next, 2 * halfGap - (shift - next));
          shift = next;
        } else {
          shift *= 2;
        }
      }
      return new Attempt(w, false);
    }

    /** Sets w to (H + sI)⁻¹w, normalised. Returns half the gap's estimate, or NaN if s overshot. */
    private double invert(double accuracy) {
      Vectors.combine(1 / Math.max(gap, curvature + shift), w, 0, w, z);
      double residual = solver.solve(shift, gap, w, z, Math.min(LOOSEST_RESIDUAL, accuracy));
      double halfGap = 1 / (2 * Vectors.dot(w, z));
      double size = Vectors.norm(z);
      Direction direction = Direction.measure(hessian, z);
      curvature = Double.isFinite(direction.curvature()) ? direction.curvature() : Double.NaN;
      if (!Double.isNaN(residual) || probe.isNegative(curvature)) {
        Vectors.copy(z, w);
      }
      if (Double.isNaN(residual)) {
        return Double.NaN;
      }
      shrinkage *= size * (shift - probe.tolerance());
      return halfGap;
    }
  }
}
