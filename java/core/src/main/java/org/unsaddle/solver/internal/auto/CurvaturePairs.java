package org.unsaddle.solver.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Preconditioner;

/** The memory of L-BFGS: the latest steps s, with the changes y that they made in the gradient. */
final class CurvaturePairs {
  /** Only a memory longer than any default grows as it is used. */
  private static final int MOST_RESERVED = 30;

  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> changes = new ArrayList<>();
  private final VectorKernels vectors;
  private final double[] products;
  private final double[] weights;
  private final int capacity;
  private final int dimension;
  private double[] scratch = new double[0];
  private int size;
  private int newest = -1;

  CurvaturePairs(Engine engine, int dimension, int capacity) {
    vectors = new VectorKernels(engine);
    this.dimension = dimension;
    this.capacity = capacity;
    products = new double[capacity + 1];
    weights = new double[capacity + 1];
    while (steps.size() <= Math.min(capacity, MOST_RESERVED)) {
      addSlot();
    }
  }

  VectorKernels vectors() {
    return vectors;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void clear() {
    size = 0;
  }

  /** Forgets what the pairs know of unknown j, which is now held on a bound. */
  void drop(int j) {
    for (int age = 0; age < size; age++) {
      int slot = slot(age);
      products[slot] -= steps.get(slot)[j] * changes.get(slot)[j];
      steps.get(slot)[j] = 0;
      changes.get(slot)[j] = 0;
      size = products[slot] > Double.MIN_NORMAL ? size : age;
    }
  }

  /** Remembers a step, unless its curvature is not clearly positive. */
  void add(double[] from, double[] to, double[] gradientFrom, double[] gradientTo) {
    // One slot more than the capacity, so that a rejected pair overwrites nothing.
    int slot = (newest + 1) % (capacity + 1);
    if (slot == steps.size()) {
      addSlot();
    }
    vectors.combine(1, to, -1, from, steps.get(slot));
    products[slot] =
        vectors.combine(1, gradientTo, -1, gradientFrom, changes.get(slot), steps.get(slot));
    if (products[slot] > Double.MIN_NORMAL && Double.isFinite(products[slot])) {
      newest = slot;
      size = Math.min(size + 1, capacity);
    }
  }

  /** Replaces v by the inverse Hessian's approximation times v, by the two-loop recursion. */
  void solve(double[] v, @Nullable Preconditioner preconditioner) {
    // Each sweep over v also takes the inner product that the next one needs.
    double product = size == 0 ? 0 : vectors.dot(steps.get(newest), v);
    for (int age = 0; age < size; age++) {
      int slot = slot(age);
      weights[slot] = product / products[slot];
      product =
          vectors.combine(
              1,
              v,
              -weights[slot],
              changes.get(slot),
              v,
              age + 1 < size ? steps.get(slot(age + 1)) : null);
    }
    if (preconditioner != null) {
      preconditioner.solve(v);
    }
    if (size == 0) {
      return;
    }
    double norm = newestChangeNorm(preconditioner);
    product =
        vectors.combine(products[newest] / norm / norm, v, 0, v, v, changes.get(slot(size - 1)));
    for (int age = size - 1; age >= 0; age--) {
      int slot = slot(age);
      product =
          vectors.combine(
              1,
              v,
              weights[slot] - product / products[slot],
              steps.get(slot),
              v,
              age > 0 ? changes.get(slot(age - 1)) : null);
    }
  }

  private double newestChangeNorm(@Nullable Preconditioner preconditioner) {
    if (preconditioner == null) {
      return vectors.norm(changes.get(newest));
    }
    if (scratch.length == 0) {
      scratch = new double[dimension];
    }
    Vectors.copy(changes.get(newest), scratch);
    preconditioner.solveLower(scratch);
    return vectors.norm(scratch);
  }

  private void addSlot() {
    steps.add(new double[dimension]);
    changes.add(new double[dimension]);
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, capacity + 1);
  }
}
