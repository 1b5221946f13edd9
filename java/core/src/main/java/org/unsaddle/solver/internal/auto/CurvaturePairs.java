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

  /** Two pairs fit one quadratic if sᵀy′ and yᵀs′ differ by less than this, as a cosine. */
  private static final double ASYMMETRY = 0.1;

  /** A step with less of its curvature left than this lies along the one before. */
  private static final double PARALLEL = 1e-4;

  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> changes = new ArrayList<>();
  private final VectorKernels vectors;
  private final double[] products;
  private final double[] weights;
  private final int capacity;
  private final int dimension;
  private double[] scratch = new double[0];
  private boolean corrected;
  private double scale;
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

  /** Turns on the corrections of {@link #add}. Returns this memory. */
  CurvaturePairs corrected() {
    corrected = true;
    return this;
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
    scale = Double.NaN;
  }

  /**
   * Remembers a step, unless its curvature is not clearly positive. A corrected memory departs from
   * L-BFGS twice. It scales y to the curvature at the step's end, as in Biggs's variable metric
   * method. And it makes the pair conjugate to the one before, as Vlček and Lukšan do, which on a
   * quadratic is worth an exact line search.
   *
   * @param bending the curvature at the end of the step, as a multiple of its mean along the step
   */
  void add(double[] from, double[] to, double[] gradientFrom, double[] gradientTo, double bending) {
    // One slot more than the capacity, so that a rejected pair overwrites nothing.
    int slot = (newest + 1) % (capacity + 1);
    if (slot == steps.size()) {
      addSlot();
    }
    vectors.combine(1, to, -1, from, steps.get(slot));
    double[] y = changes.get(slot);
    products[slot] = vectors.combine(1, gradientTo, -1, gradientFrom, y, steps.get(slot));
    if (products[slot] > Double.MIN_NORMAL && Double.isFinite(products[slot])) {
      scale = Double.NaN;
      if (corrected) {
        correct(slot, bending);
      }
      newest = slot;
      size = Math.min(size + 1, capacity);
    }
  }

  private void correct(int slot, double bending) {
    double[] s = steps.get(slot);
    double[] y = changes.get(slot);
    double norm = vectors.norm(y);
    scale = products[slot] / norm / norm / bending;
    products[slot] *= bending;
    if (size > 0) {
      double before = products[newest];
      double a = vectors.dot(s, changes.get(newest));
      double b = bending * vectors.dot(y, steps.get(newest));
      double left = products[slot] - a / before * b;
      if (left > PARALLEL * products[slot]
          && Math.abs(a - b) < ASYMMETRY * Math.sqrt(left) * Math.sqrt(before)) {
        vectors.combine(1, s, -a / before, steps.get(newest), s);
        vectors.combine(bending, y, -b / before, changes.get(newest), y);
        products[slot] = left;
        return;
      }
    }
    vectors.scale(bending, y);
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
    product =
        vectors.combine(initialScale(preconditioner), v, 0, v, v, changes.get(slot(size - 1)));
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

  /** The factor sᵀy/yᵀP⁻¹y on the initial matrix P⁻¹. */
  private double initialScale(@Nullable Preconditioner preconditioner) {
    if (preconditioner == null && !Double.isNaN(scale)) {
      return scale;
    }
    double norm = newestChangeNorm(preconditioner);
    return products[newest] / norm / norm;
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
