package org.unsaddle.solver.internal.baseline;

import java.util.function.DoubleSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.Constants;

/**
 * Noisy SGD: Ge, Huang, Jin and Yuan, "Escaping from saddle points: online stochastic gradient for
 * tensor decomposition", Algorithm 1. Every step adds noise from a sphere, of radius 1 in the
 * paper.
 *
 * <p>Departure: the paper has no stopping rule, so it borrows that of {@link PerturbedGd}.
 */
public final class NoisySgd extends Sgd {
  private final EscapeCriterion criterion;
  private final double[] xi;
  private double noise;

  /** Prepares a run from {@code start}. */
  public NoisySgd(Run run, double[] start) {
    super(run, start, Steps.SAMPLED);
    criterion = new EscapeCriterion(run, snapshot, safeguard, constants);
    xi = new double[start.length];
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (!snapshot.isStationary()) {
        epoch(x);
      } else if (!noiseEscapes(x)) {
        return Ending.CONVERGED;
      }
    }
    return safeguard.ending();
  }

  private boolean noiseEscapes(double[] x) {
    constants.moveTo(x);
    double step = parameters.adapts("step") ? 1 / constants.smoothness() : eta();
    double reach = 1e-2 * Constants.lengthAt(x);
    DoubleSupplier length = () -> criterion.length(step);
    DoubleSupplier drop = () -> criterion.curvature() * reach * reach / 4;
    noise = parameters.real("noise", () -> 1, () -> criterion.curvature() * reach);
    return criterion.escapes(
        x,
        parameters.count("wait", length, length),
        step,
        parameters.real("drop", drop, drop),
        (point, t, size, shrink) -> step(point, size));
  }

  @Override
  void redirect(double[] sampled) {
    Vectors.randomUnit(run.random(), xi);
    Vectors.axpy(noise, xi, sampled);
  }

  @Override
  protected void choose() {
    noise = parameters.real("noise", () -> 1, () -> snapshot.norm() / 4);
    super.choose();
  }

  @Override
  double variance() {
    return super.variance() + noise * noise;
  }
}
