package org.unsaddle.solver.internal;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;

/**
 * A run's proximal term, applied to all of x but the intercepts; or none, which changes nothing.
 */
public final class ProximalTerm {
  private final @Nullable Proximal term;
  private final double[] head;
  private final double[] trial;
  private final VectorKernels vectors;
  private double step = 1;

  ProximalTerm(@Nullable Proximal term, int dimension, int intercepts, VectorKernels vectors) {
    this.vectors = vectors;
    this.term = term;
    head = new double[term == null ? 0 : dimension - intercepts];
    trial = new double[term == null ? 0 : dimension];
  }

  /** Whether there is a term. */
  public boolean isPresent() {
    return term != null;
  }

  /** ψ(x). */
  public double value(double[] x) {
    return term == null ? 0 : term.value(headOf(x));
  }

  /** Replaces x by prox of {@code stepSize}·ψ at x. */
  public void apply(double[] x, double stepSize) {
    if (term != null) {
      term.apply(headOf(x), stepSize);
      Vectors.copy(head, x);
    }
  }

  /** Moves x into the term's domain, and leaves it alone if it is there. */
  public void project(double[] x) {
    if (!Double.isFinite(value(x))) {
      apply(x, 1e-12 * step);
    }
  }

  /** The norm of the gradient mapping (x − prox(x − η·gradient))/η; of the gradient, if no term. */
  public double stationarity(double[] x, double[] gradient) {
    if (term == null) {
      return vectors.norm(gradient);
    }
    Vectors.combine(1, x, -step, gradient, trial);
    apply(trial, step);
    Vectors.combine(1, x, -1, trial, trial);
    return Vectors.norm(trial) / step;
  }

  /** The η of the gradient mapping. */
  public double step() {
    return step;
  }

  /** Sets η to 1/‖H‖, or less: a long step would shrink the mapping inside a bounded domain. */
  void fitStep(double hessianNorm, double[] x, double[] gradient) {
    double stiffness = Math.max(hessianNorm, Vectors.norm(gradient) / Math.max(1, Vectors.norm(x)));
    step = stiffness > 0 && Double.isFinite(stiffness) ? 1 / stiffness : 1;
  }

  /**
   * The coordinates that the term does not hold: those whose proximal step responds when their
   * gradient changes by {@code slack}. One that is barely held counts as free, the stricter choice.
   */
  int[] freeCoordinates(double[] x, double[] gradient, double slack) {
    double[] up = nudgedStep(x, gradient, slack);
    double[] down = nudgedStep(x, gradient, -slack);
    return IntStream.range(0, x.length).filter(j -> up[j] != down[j]).toArray();
  }

  /** A lower bound on the term's own curvature along {@code coordinate}. */
  double curvature(int coordinate) {
    return term != null && coordinate < head.length ? term.curvature() : 0;
  }

  private double[] nudgedStep(double[] x, double[] gradient, double slack) {
    double[] moved = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double size = Math.abs(x[j]) + step * Math.abs(gradient[j]);
      double nudge = Math.max(step * Math.abs(slack), Math.max(1e-12 * size, Double.MIN_NORMAL));
      moved[j] = x[j] - step * gradient[j] + Math.copySign(nudge, slack);
    }
    apply(moved, step);
    return moved;
  }

  private double[] headOf(double[] x) {
    System.arraycopy(x, 0, head, 0, head.length);
    return head;
  }
}
