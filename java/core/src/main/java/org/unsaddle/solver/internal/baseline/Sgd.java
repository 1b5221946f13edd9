package org.unsaddle.solver.internal.baseline;

import java.util.function.DoubleSupplier;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * Proximal mini-batch SGD, with the step of Ghadimi and Lan, "Stochastic first- and zeroth-order
 * methods for nonconvex stochastic programming".
 *
 * <p>Departure: it returns the first snapshot whose gradient is small, not a random iterate. The
 * snapshots only watch the descent; no step uses them.
 */
public class Sgd extends Method {
  /** The adaptive mini-batch is this share of the sample that resolves the gradient. */
  private static final int STEPS_PER_SAMPLE = 16;

  private final Batch batch;
  private final double[] gradient;
  private long b;
  private long steps;
  private double eta;

  /** Prepares a run from {@code start}. */
  public Sgd(Run run, double[] start) {
    this(run, start, Steps.IN_METRIC);
  }

  Sgd(Run run, double[] start, Steps kind) {
    super(run, run.oracle(), start, BatchSize.ONLINE, kind);
    batch = run.newBatch();
    gradient = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      epoch(x);
    }
    return safeguard.ending();
  }

  /** The steps between two snapshots. */
  final void epoch(double[] x) {
    boolean finite = true;
    for (long t = 0; t < steps && finite; t++) {
      finite = step(x, eta);
    }
  }

  /** One step. Returns false if x is no longer finite. */
  final boolean step(double[] x, double length) {
    oracle.evaluate(batch.draw(run.random(), b), x, gradient);
    redirect(gradient);
    return stepRule.move(x, length, gradient);
  }

  /** Turns a sampled gradient into the direction to step against. */
  void redirect(double[] sampled) {}

  @Override
  protected void choose() {
    double least = isPlain() ? run.oracle().traits().smallestBatch() : batchSize.miniBatch();
    double terms = run.oracle().terms();
    b =
        parameters.count(
            "mini-batch",
            () -> 1,
            () -> Math.min(terms, Math.max(least, batchSize.wanted() / STEPS_PER_SAMPLE)));
    DoubleSupplier length = () -> Math.max(STEPS_PER_SAMPLE, 2.0 * batchSize.get() / b);
    steps = parameters.count("epoch-length", length, length);
    eta = chooseStep();
  }

  /** The step; the theorem's is min(1, b·ε²/V)/(2L). */
  double chooseStep() {
    return stepRule.size(
        () ->
            Math.min(1, b * Math.pow(parameters.eps(), 2) / variance())
                / (2 * constants.smoothness()),
        steps);
  }

  /** The variance of a step's direction, from one term. */
  double variance() {
    return constants.variance();
  }

  final double eta() {
    return eta;
  }

  @Override
  protected double work() {
    return 4 * b * constants.gap() / (eta * Math.pow(parameters.eps(), 2));
  }
}
