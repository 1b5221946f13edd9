package org.unsaddle.solver.internal.gose;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Constants;
import org.unsaddle.solver.internal.stochastic.Hyperparameters;

/**
 * Guarded non-convex AGD: Carmon, Duchi, Hinder and Sidford, "Convex until proven guilty",
 * Algorithm 3. Each iteration minimises F = f + α‖x − c‖² as if it were convex, and exploits the
 * negative curvature between a pair of points if they prove that it is not.
 *
 * <p>Departures: α = 2√(ρε) and η = α/ρ as in that paper, for the √ε and √ε/ρ of GOSE have the
 * wrong units; and L doubles whenever a gradient step shows it to be too small.
 */
final class GuardedAgd {
  private static final int MOST_DOUBLINGS = 40;
  private static final double SMALLEST_SHARE = 1e-7;

  private final Run run;
  private final Hyperparameters parameters;
  private final Constants constants;
  private final AgdUntilGuilty inner;
  private final double[] direction;
  private final double[] trial;
  private double smoothnessFactor = 1;
  private double baseSmoothness = Double.NaN;
  private double share = 0.01;
  private double smoothness;
  private double alpha;

  GuardedAgd(Run run, Hyperparameters parameters, Constants constants) {
    this.run = run;
    this.parameters = parameters;
    this.constants = constants;
    inner = new AgdUntilGuilty(run);
    direction = new double[run.dimension()];
    trial = new double[run.dimension()];
  }

  /** Sets L and α. */
  void choose() {
    if (Double.isNaN(baseSmoothness)) {
      baseSmoothness = constants.smoothness();
    }
    smoothness = smoothnessFactor * baseSmoothness;
    run.tuning().get("L", () -> smoothness);
    alpha =
        parameters.real(
            "alpha",
            () -> Math.max(2 * Math.sqrt(constants.rho() * parameters.eps()), 1e-12 * smoothness),
            () -> share * smoothness);
  }

  /** One outer iteration from c, where the gradient has the given norm. */
  void iterate(double[] c, double norm) {
    double tolerance = parameters.real("accuracy", run::eps, () -> norm) / 10;
    AgdUntilGuilty.Outcome outcome = inner.minimize(c, tolerance, smoothness + 2 * alpha, alpha);
    switch (outcome) {
      case CONVEX -> Vectors.copy(inner.last(), c);
      case GUILTY -> exploit(c);
      default -> Vectors.copy(inner.lowest(), c);
    }
    adapt(outcome, inner.lastNorm() / norm);
  }

  /** Whether the last step tried met NaN or infinity. */
  boolean isBlocked() {
    return inner.leftDomain();
  }

  /** Sets c to the lowest of the iterates, u and u ± η·e, where e points from v to u. */
  private void exploit(double[] c) {
    double[] u = inner.witnessU();
    Vectors.combine(1, u, -1, inner.witnessV(), direction);
    double distance = Vectors.normalize(direction);
    double eta = parameters.real("pair-step", () -> alpha / constants.rho(), () -> distance);
    int doublings = parameters.adapts("pair-step") ? MOST_DOUBLINGS : 0;
    double atU = inner.offer(u);
    for (int sign = 1; sign >= -1; sign -= 2) {
      double previous = atU;
      for (int k = 0; k <= doublings; k++) {
        Vectors.combine(1, u, Math.scalb(sign * eta, k), direction, trial);
        double value = inner.offer(trial);
        if (!(value < previous)) {
          break;
        }
        previous = value;
      }
    }
    Vectors.copy(inner.lowest(), c);
  }

  /**
   * The best α is about the smallest curvature μ: an iteration then shrinks the gradient by the
   * {@code ratio} 2α/(2α + μ), in about √(L/α) steps.
   */
  private void adapt(AgdUntilGuilty.Outcome outcome, double ratio) {
    if (outcome == AgdUntilGuilty.Outcome.TOO_STEEP) {
      smoothnessFactor *= 2;
    } else if (parameters.adapts("L") && inner.steepest() < smoothness / 4) {
      smoothnessFactor *= Math.max(1.0 / 16, 2 * inner.steepest() / smoothness);
    }
    if (outcome == AgdUntilGuilty.Outcome.CONVEX && ratio > 0.4) {
      share = Math.max(SMALLEST_SHARE, share / 3);
    } else if (outcome != AgdUntilGuilty.Outcome.TOO_STEEP && ratio < 0.15) {
      share = Math.min(0.25, share * 2);
    }
  }
}
