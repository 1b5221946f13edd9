package org.unsaddle.solver.internal;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.problem.internal.Hessian;

/** The Hessian of f + ψ on the coordinates that a proximal term leaves free. */
final class FreeHessian implements Hessian {
  private final Hessian full;
  private final int[] free;
  private final ProximalTerm term;
  private final double[] spread;
  private final double[] product;

  /** Restricts {@code full}, which stays the caller's to close. */
  FreeHessian(Hessian full, int[] free, ProximalTerm term) {
    this.full = full;
    this.free = free;
    this.term = term;
    spread = new double[full.dimension()];
    product = new double[full.dimension()];
  }

  @Override
  public int dimension() {
    return free.length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    spread(v, spread);
    full.multiply(spread, product);
    for (int i = 0; i < free.length; i++) {
      out[i] = product[free[i]] + term.curvature(free[i]) * v[i];
    }
  }

  @Override
  public double floor() {
    return full.floor() + Math.min(0, term.curvature(0));
  }

  @Override
  public double error() {
    return full.error();
  }

  /** The finding with its direction in the coordinates of the whole problem. */
  Finding widen(Finding finding) {
    Direction direction = finding.direction();
    if (direction == null) {
      return finding;
    }
    double[] vector = new double[spread.length];
    spread(direction.vector(), vector);
    return new Finding(
        finding.outcome(), finding.lowest(), new Direction(vector, direction.curvature()), 0);
  }

  private void spread(double[] v, double[] out) {
    for (int i = 0; i < free.length; i++) {
      out[free[i]] = v[i];
    }
  }
}
