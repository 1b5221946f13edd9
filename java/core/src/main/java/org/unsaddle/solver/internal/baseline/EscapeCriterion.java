package org.unsaddle.solver.internal.baseline;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Constants;
import org.unsaddle.solver.internal.stochastic.EpochSafeguard;
import org.unsaddle.solver.internal.stochastic.Snapshot;

/**
 * How the methods that escape by noise decide to stop. From a point of small gradient they go on
 * for a number of steps; if f has not dropped by then, they return to that point.
 */
final class EscapeCriterion {
  private static final int MOST_ATTEMPTS = 30;
  private static final int STEPS_PER_CHECK = 8;

  /** A default ε_H is taken to be at most this share of ‖H‖. */
  private static final double LOOSEST = 1.0 / 256;

  /** The noisy steps that may escape. */
  interface Walk {
    /** Takes step number t from x, of the given size. Returns false if x is no longer finite. */
    boolean step(double[] x, long t, double eta, double shrink);
  }

  private final Run run;
  private final Snapshot snapshot;
  private final EpochSafeguard safeguard;
  private final Constants constants;

  EscapeCriterion(Run run, Snapshot snapshot, EpochSafeguard safeguard, Constants constants) {
    this.run = run;
    this.snapshot = snapshot;
    this.safeguard = safeguard;
    this.constants = constants;
  }

  /** The curvature that adaptive parameters should not miss. */
  double curvature() {
    return run.options().epsH().orElse(0) > 0 ? run.epsH() : LOOSEST * constants.smoothness();
  }

  /** The steps of size eta in which that curvature outgrows a random start. */
  double length(double eta) {
    return Math.log(1e3 * run.dimension()) / (eta * curvature());
  }

  /**
   * Walks from the snapshot. Returns true, and counts an escape, as soon as f has fallen by {@code
   * drop}; else puts x back. A walk that leaves the domain is tried again, shrunk by half.
   */
  boolean escapes(double[] x, long steps, double eta, double drop, Walk walk) {
    double target = snapshot.value() - Math.max(drop, 1e-13 * Math.abs(snapshot.value()));
    double deadline = run.passes() + 4 * safeguard.patience();
    double shrink = 1;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++, shrink /= 2) {
      double value = snapshot.value();
      for (long t = 0; t < steps && Double.isFinite(value) && run.passes() < deadline; t++) {
        if (!walk.step(x, t, shrink * eta, shrink)) {
          value = Double.NaN;
        } else if ((t + 1) % STEPS_PER_CHECK == 0 || t + 1 == steps) {
          value = run.oracle().value(snapshot.batch(), x);
        }
        if (value < target && Double.isFinite(value)) {
          run.countEscape();
          safeguard.jump();
          return true;
        }
      }
      Vectors.copy(snapshot.point(), x);
      if (Double.isFinite(value)) {
        break;
      }
    }
    return false;
  }
}
