package org.unsaddle.solver.internal.auto;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * ZeroFPR: Themelis, Stella and Patrinos, "Forward-backward envelope for the sum of two nonconvex
 * functions: further properties and nonmonotone line-search algorithms". L-BFGS seeks a zero of the
 * gradient mapping, and the forward-backward envelope judges its steps. Every iterate is the output
 * of a proximal step, so zeros and bounds are exact.
 *
 * <p>Departures: (1) the line search is monotone; (2) trial points are moved into the term's
 * domain; (3) the step γ may grow again after it was cut.
 */
final class ProximalQuasiNewton implements Descent {
  private static final int MOST_TRIALS = 6;
  private static final int MOST_CUTS = 200;
  private static final double SAFETY = 0.95;

  private final Oracle oracle;
  private final Batch batch;
  private final ProximalTerm term;
  private final CurvaturePairs pairs;
  private final Iterate current;
  private final Iterate trial;
  private final Iterate forward;
  private final double[] mapping;
  private final double[] trialMapping;
  private final double[] direction;
  private double gamma;
  private int slackSteps;

  ProximalQuasiNewton(Run run, Batch batch, double[] x) {
    this.batch = batch;
    oracle = run.oracle();
    term = run.proximal();
    pairs = Lbfgs.affordablePairs(run);
    current = new Iterate(x.length);
    trial = new Iterate(x.length);
    forward = new Iterate(x.length);
    mapping = new double[x.length];
    trialMapping = new double[x.length];
    direction = new double[x.length];
    gamma = term.step();
    Vectors.copy(x, current.x);
    current.evaluate(oracle, batch);
  }

  @Override
  public Iterate current() {
    return current;
  }

  @Override
  public Ending failure() {
    return Double.isFinite(forward.value) ? Ending.STALLED : Ending.NON_FINITE;
  }

  @Override
  public boolean step() {
    for (int cuts = 0; cuts < MOST_CUTS; cuts++, gamma /= 2) {
      double envelope = envelope(current, mapping);
      if (Arrays.equals(forward.x, current.x)) {
        return false;
      }
      boolean extrapolated = extrapolate(envelope);
      Iterate base = extrapolated ? trial : current;
      double[] baseMapping = extrapolated ? trialMapping : mapping;
      envelope(base, baseMapping);
      double bend = bend(base, baseMapping);
      if (bend <= SAFETY) {
        if (extrapolated) {
          pairs.add(current.x, trial.x, mapping, trialMapping, 1);
        } else {
          envelope(forward, trialMapping, trial.x);
          pairs.add(current.x, forward.x, mapping, trialMapping, 1);
        }
        current.copyFrom(forward);
        slackSteps = bend < SAFETY / 8 ? slackSteps + 1 : 0;
        if (slackSteps >= 3) {
          gamma *= 2;
        }
        return true;
      }
      slackSteps = 0;
      if (extrapolated && cuts > 0) {
        pairs.clear();
      }
    }
    return false;
  }

  /** Looks along the quasi-Newton direction for a {@link #trial} with a lower envelope. */
  private boolean extrapolate(double envelope) {
    if (pairs.isEmpty()) {
      return false;
    }
    Vectors.copy(mapping, direction);
    pairs.solve(direction, null);
    double tau = 1;
    for (int i = 0; i < MOST_TRIALS; i++, tau /= 3) {
      Vectors.combine(1, current.x, -tau, direction, trial.x);
      term.project(trial.x);
      if (trial.evaluate(oracle, batch)
          && envelope(trial, trialMapping) <= envelope + LineSearch.NOISE * Math.abs(envelope)) {
        return true;
      }
    }
    pairs.clear();
    return false;
  }

  /** Evaluates {@link #forward}, and returns γ times the curvature of f on the way from base. */
  private double bend(Iterate base, double[] baseMapping) {
    double squares = Vectors.dot(baseMapping, baseMapping);
    if (!forward.evaluate(oracle, batch) || !Vectors.isFinite(forward.gradient)) {
      return Double.POSITIVE_INFINITY;
    }
    if (squares == 0) {
      return 0;
    }
    double slope = Vectors.dot(base.gradient, baseMapping);
    double excess = forward.value - base.value + gamma * slope;
    if (gamma * squares <= 100 * LineSearch.NOISE * Math.abs(base.value)) {
      // Rounding hides the excess over the tangent, but the slopes show it.
      return (slope - Vectors.dot(forward.gradient, baseMapping)) / squares;
    }
    return 2 * excess / (gamma * squares);
  }

  private double envelope(Iterate at, double[] mappingOut) {
    return envelope(at, mappingOut, forward.x);
  }

  /** The envelope at {@code at}; also writes its proximal step and its gradient mapping. */
  private double envelope(Iterate at, double[] mappingOut, double[] stepOut) {
    Vectors.combine(1, at.x, -gamma, at.gradient, stepOut);
    term.apply(stepOut, gamma);
    Vectors.combine(1, at.x, -1, stepOut, mappingOut);
    Vectors.scale(1 / gamma, mappingOut);
    return at.value
        + gamma * (Vectors.dot(mappingOut, mappingOut) / 2 - Vectors.dot(at.gradient, mappingOut))
        + term.value(stepOut);
  }
}
