package org.unsaddle.solver.internal.metric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * A linear map T under which the Hessian, TᵀHT, is near a multiple of the identity. It is the
 * inverse root of a preconditioner, times BFGS updates in the product form of Brodlie, Gourlay and
 * Greenstadt.
 */
public final class Metric implements AutoCloseable {
  /**
   * One update changes the curvature along its step by at most this factor. A step that ran far
   * away would otherwise freeze its direction.
   */
  private static final double MOST_STRETCH = 32;

  private final VectorKernels vectors;
  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> partners = new ArrayList<>();
  private final int capacity;
  private @Nullable Preconditioner base;
  private double unit = 1;
  private int updates;

  Metric(Engine engine, int dimension) {
    vectors = new VectorKernels(engine);
    capacity = dimension > 1_000_000 ? 3 : 12;
  }

  /**
   * Starts again from {@code preconditioner}, which it takes over; null is the identity. T is
   * scaled so that a unit step moves the unknowns by at most about their size at x, or by 1, as
   * differences expect.
   */
  public void restart(@Nullable Preconditioner preconditioner, double[] x, RandomGenerator random) {
    close();
    base = preconditioner;
    double[] move = new double[x.length];
    Arrays.setAll(move, j -> random.nextBoolean() ? 1 : -1);
    toUser(move);
    Arrays.setAll(move, j -> move[j] / Math.max(1, Math.abs(x[j])));
    unit = 1 / Vectors.maxAbs(move);
    if (!(unit * unit > 0 && Double.isFinite(unit * unit))) {
      close();
    }
  }

  /** The curvature, under T, of the preconditioner itself; NaN unless that has the scale of H. */
  public double expectedCurvature() {
    return base != null && Double.isFinite(base.norm()) ? unit * unit : Double.NaN;
  }

  /** The nominal cost of mapping a point one way and a gradient the other. */
  public double cost() {
    return base == null ? 0 : base.solveCost();
  }

  /** Replaces a step v by Tv, the same step in the user's variables. */
  public void toUser(double[] v) {
    for (int k = updates - 1; k >= 0; k--) {
      vectors.add(vectors.dot(partners.get(k), v), steps.get(k), v, 0, v.length);
    }
    if (base != null) {
      base.solveUpper(v);
    }
    vectors.scale(unit, v);
  }

  /** Replaces a gradient g in the user's variables by Tᵀg. */
  public void fromUser(double[] g) {
    if (base != null) {
      base.solveLower(g);
    }
    vectors.scale(unit, g);
    for (int k = 0; k < updates; k++) {
      vectors.add(vectors.dot(steps.get(k), g), partners.get(k), g, 0, g.length);
    }
  }

  /**
   * Learns that the step s changed the gradient by y, so that the curvature along it becomes {@code
   * target}. A step along which f is not convex teaches nothing.
   */
  public void update(double[] s, double[] y, double target) {
    double length = vectors.norm(s);
    double ratio = vectors.dot(s, y) / length / length / target;
    if (!(ratio > 0 && Double.isFinite(ratio)) || isFull()) {
      return;
    }
    if (steps.size() == updates) {
      steps.add(new double[s.length]);
      partners.add(new double[s.length]);
    }
    // Powell's damping mixes y with the change that the present metric predicts.
    double damped = Math.max(1 / MOST_STRETCH, Math.min(ratio, MOST_STRETCH));
    double share = ratio == damped ? 1 : (1 - damped) / (1 - ratio);
    double alongStep = 1 / Math.sqrt(damped) - (1 - share) / damped;
    vectors.combine(1 / length, s, 0, s, steps.get(updates));
    vectors.combine(
        alongStep / length, s, -share / damped / length / target, y, partners.get(updates));
    updates++;
  }

  /** Whether it can take no more updates. */
  public boolean isFull() {
    return updates == capacity;
  }

  /** Forgets the updates. */
  public void dropUpdates() {
    updates = 0;
  }

  /** Becomes the identity. */
  @Override
  public void close() {
    if (base != null) {
      base.close();
    }
    base = null;
    unit = 1;
    updates = 0;
  }
}
