package org.unsaddle.solver.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Preconditioner;

/** The memory of L-BFGS: the latest steps s, with the changes y that they made in the gradient. */
final class CurvaturePairs {
  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> changes = new ArrayList<>();
  private final double[] products;
  private final double[] weights;
  private final int capacity;
  private final int dimension;
  private double[] scratch = new double[0];
  private int size;
  private int newest = -1;

  CurvaturePairs(int dimension, int capacity) {
    this.dimension = dimension;
    this.capacity = capacity;
    products = new double[capacity + 1];
    weights = new double[capacity + 1];
  }

  boolean isEmpty() {
    return size == 0;
  }

  void clear() {
    size = 0;
  }

  /** Remembers a step, unless its curvature is not clearly positive. */
  void add(double[] from, double[] to, double[] gradientFrom, double[] gradientTo) {
    // One slot more than the capacity, so that a rejected pair overwrites nothing.
    int slot = (newest + 1) % (capacity + 1);
    if (slot == steps.size()) {
      steps.add(new double[dimension]);
      changes.add(new double[dimension]);
    }
    Vectors.combine(1, to, -1, from, steps.get(slot));
    Vectors.combine(1, gradientTo, -1, gradientFrom, changes.get(slot));
    products[slot] = Vectors.dot(steps.get(slot), changes.get(slot));
    if (products[slot] > Double.MIN_NORMAL && Double.isFinite(products[slot])) {
      newest = slot;
      size = Math.min(size + 1, capacity);
    }
  }

  /** Replaces v by the inverse Hessian's approximation times v, by the two-loop recursion. */
  void solve(double[] v, @Nullable Preconditioner preconditioner) {
    for (int age = 0; age < size; age++) {
      int slot = slot(age);
      weights[slot] = Vectors.dot(steps.get(slot), v) / products[slot];
      Vectors.axpy(-weights[slot], changes.get(slot), v);
    }
    if (preconditioner != null) {
      preconditioner.solve(v);
    }
    if (size > 0) {
      double norm = newestChangeNorm(preconditioner);
      Vectors.scale(products[newest] / norm / norm, v);
    }
    for (int age = size - 1; age >= 0; age--) {
      int slot = slot(age);
      Vectors.axpy(
          weights[slot] - Vectors.dot(changes.get(slot), v) / products[slot], steps.get(slot), v);
    }
  }

  private double newestChangeNorm(@Nullable Preconditioner preconditioner) {
    if (preconditioner == null) {
      return Vectors.norm(changes.get(newest));
    }
    if (scratch.length == 0) {
      scratch = new double[dimension];
    }
    Vectors.copy(changes.get(newest), scratch);
    preconditioner.solveLower(scratch);
    return Vectors.norm(scratch);
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, capacity + 1);
  }
}
