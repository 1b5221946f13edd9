package org.unsaddle.solver.internal.stochastic;

import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Run;

/** A method's step size. It grows while epochs succeed, and is cut when one diverges. */
public final class StepRule {
  private static final double CAUTIOUS = 1.1;
  private static final double BOLD = 2;

  /** After this many successes in a row, the last cut says nothing about the present. */
  private static final int STREAK = 12;

  private static final double LARGEST = 1e100;
  private static final int MOST_FAILURES = 50;

  /** In the metric, the longest step as a multiple of 1/L, and how fast a step may change. */
  private static final double STABLE = 1.25;

  private static final double LEAST_CHANGE = 0.7;
  private static final double MOST_CHANGE = 4;

  /** An epoch that leaves this share of its slope shows that L is too large. */
  private static final double IDLE = 0.9;

  /** The next step aims at a slope that is so many times smaller than the norm. */
  private static final double AIM = 2.5;

  /** Sampled steps are whole for the first third of an epoch, and then fall to nothing. */
  private static final double TAPER = 1.5;

  /** Stretching a flat direction stretches its noise too, so on samples it stops this low. */
  private static final double SAMPLED_CURVATURE = 0.125;

  private final Run run;
  private final Hyperparameters parameters;
  private final Constants constants;
  private double smoothness = Double.NaN;
  private boolean sampled;
  private double planned = 1;
  private long moves;
  private double wantedChange = 1;
  private boolean idle;
  private double firstStep;
  private double factor;
  private int successes;
  private int failures;

  StepRule(Run run, Hyperparameters parameters, Constants constants) {
    this.run = run;
    this.parameters = parameters;
    this.constants = constants;
    reset();
  }

  void reset() {
    firstStep = Double.NaN;
    factor = 1;
    successes = STREAK;
    failures = 0;
  }

  /** The step size: the user's, the theorem's, or an adaptive one that starts from 1/L. */
  public double size(DoubleSupplier paper) {
    return size(paper, 1);
  }

  /**
   * The step size for an epoch of so many {@code steps}. In the metric a few whole steps go all the
   * way, so a longer epoch starts from shorter ones, which average out more noise.
   */
  public double size(DoubleSupplier paper, double steps) {
    if (Double.isNaN(smoothness)) {
      return size(paper, () -> 1 / constants.smoothness());
    }
    planned = steps;
    moves = 0;
    return run.tuning().get("step", () -> factor * firstShare() / smoothness);
  }

  /**
   * The share of the step size to take once so much of an epoch is {@code done}. On samples in the
   * metric it tapers: long steps cover the flat directions, and short ones then remove their noise.
   */
  public double taper(double done) {
    return sampled ? Math.min(1, TAPER * (1 - done)) : 1;
  }

  /** The curvature that suits the longest step. */
  double idealCurvature() {
    return (sampled ? SAMPLED_CURVATURE : 0.5) * smoothness;
  }

  /** L in the metric; NaN for the plain method. */
  double smoothness() {
    return smoothness;
  }

  /** Takes a new L in a new metric, which is that of a sample's Hessian or of the whole. */
  void rescale(double newSmoothness, boolean ofSample) {
    sampled = ofSample;
    smoothness = newSmoothness;
    factor = Math.min(factor, longestFactor());
  }

  /**
   * Notes the shares of the slope along an epoch's step, and of the gradient's norm, that it left.
   * Steps that are too short leave both alike, and the noise of long ones leaves only the norm.
   */
  void observe(double slopeLeft, double normLeft) {
    double change =
        slopeLeft >= 1 ? MOST_CHANGE : Math.log(normLeft / AIM) / Math.log(Math.max(0, slopeLeft));
    // An epoch of random length that was short says little, and so does the first after a cut.
    double most = 2 * moves < planned || successes == 0 ? 1 : MOST_CHANGE;
    wantedChange = Double.isNaN(change) ? 1 : Math.max(LEAST_CHANGE, Math.min(most, change));
    idle = slopeLeft > IDLE && most > 1;
    wantedChange = idle ? most : wantedChange;
  }

  private double firstShare() {
    return Math.min(1, (sampled ? 2 : 1) * BatchSize.STEPS / planned);
  }

  /** A sample's L overstates the danger, since each batch is stiff in directions of its own. */
  private double longestFactor() {
    return (sampled ? 3 : 1) * STABLE / firstShare();
  }

  /** The step size, where the adaptive one starts from {@code first}. */
  public double size(DoubleSupplier paper, DoubleSupplier first) {
    return parameters.real(
        "step",
        () -> factor * paper.getAsDouble(),
        () -> {
          firstStep = Double.isNaN(firstStep) ? first.getAsDouble() : firstStep;
          return factor * firstStep;
        });
  }

  /** Sets x to prox(x − step·direction). Returns false, to end the epoch, if that is not finite. */
  public boolean move(double[] x, double step, double[] direction) {
    moves++;
    Vectors.axpy(-step, direction, x);
    if (!Double.isFinite(Vectors.dot(x, x))) {
      return false;
    }
    run.proximal().apply(x, step);
    return true;
  }

  void succeed(boolean mayGrow) {
    failures = 0;
    if (mayGrow && parameters.adapts("step")) {
      double grown = Math.min(LARGEST, factor * (++successes > STREAK ? BOLD : CAUTIOUS));
      double most = Math.max(longestFactor(), idle ? grown : factor);
      factor = Double.isNaN(smoothness) ? grown : Math.min(most, factor * wantedChange);
    }
  }

  /** Shortens the step. Returns false once that has failed too often in a row. */
  boolean cut() {
    if (run.tuning().isPaper() && factor == 1) {
      run.tuning().note("The theorem's step diverges, so L is too small. The step is cut.");
    }
    successes = 0;
    factor /= ++failures > 2 ? 4 : 2;
    return failures < MOST_FAILURES;
  }
}
