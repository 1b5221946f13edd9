package org.unsaddle.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * The diagonal blocks of the softmax Hessian, after a rotation of the classes. The new axes are the
 * eigenvectors of the mean of diag(p) − ppᵀ. They set classes that are often confused against each
 * other, and groups of those against the rest, whose much lower curvature a block for each class
 * would miss. The last axis moves all classes alike, and has only the penalty's curvature.
 */
final class SoftmaxPreconditioner implements Preconditioner {
  /** The last axis keeps this share of the columns' squares, so that rounding does not drive it. */
  private static final double LEAST_SHARE = 1e-8;

  /** Entries of all blocks below which the solves are not worth sharing among threads. */
  private static final double PARALLEL_WORK = 1 << 18;

  /** The nanoseconds that weighing and sampling take, for each row and axis. */
  private static final double WEIGHING = 80;

  private final Engine engine;
  private final SoftmaxLayout layout;
  private final List<Preconditioner> blocks = new ArrayList<>();
  private final double[][] parts;
  private final Matrix rotation;
  private final Matrix before;
  private final Matrix after;

  private SoftmaxPreconditioner(Engine engine, SoftmaxLayout layout, double[][] axes) {
    this.engine = engine;
    this.layout = layout;
    parts = new double[axes.length][layout.perClass()];
    rotation = engine.matrix(axes.length, axes.length);
    IntStream.range(0, axes.length).forEach(k -> rotation.writeRow(k, axes[k], 0));
    before = engine.matrix(axes.length, layout.perClass());
    after = engine.matrix(axes.length, layout.perClass());
  }

  /** The cost of {@link #of}. */
  static double cost(Design design, int classes) {
    double rotation = 3.0 * classes * classes * (design.rows().rows() + classes);
    double block = new GramPreconditioners(design).cost() + WEIGHING * design.rows().rows();
    return (classes - 1) * block + rotation * Traits.blocked(design.engine());
  }

  /** For the probabilities {@code p} of all rows; null if they are not finite, or all 0 or 1. */
  static @Nullable Preconditioner of(
      Design design, SoftmaxLayout layout, double[] p, double shift, long seed) {
    if (!Vectors.isFinite(p)) {
      return null;
    }
    int classes = layout.classes();
    int n = p.length / classes;
    double[][] axes = axes(design.engine(), p, classes);
    SoftmaxPreconditioner built = new SoftmaxPreconditioner(design.engine(), layout, axes);
    GramPreconditioners grams = new GramPreconditioners(design);
    double[] weights = new double[n];
    // At the usual start all probabilities are equal, and so are all the blocks.
    boolean uniform = Arrays.stream(p).allMatch(chance -> chance == p[0]);
    try (AxisVariances variances = new AxisVariances(design.engine(), p, axes)) {
      for (int axis = 0; axis < (uniform ? 1 : classes - 1); axis++) {
        variances.write(axis, weights);
        Preconditioner block = grams.build(weights, null, shift, seed + axis);
        if (block == null) {
          built.close();
          return null;
        }
        built.blocks.addAll(Collections.nCopies(uniform ? classes - 1 : 1, block));
      }
    }
    Arrays.fill(weights, 1.0 / n);
    double[] common = design.gramDiagonal(weights, null, n);
    for (int j = 0; j < common.length; j++) {
      double penalty = design.ridge().curvature(j) + shift;
      common[j] = penalty > 0 ? penalty + LEAST_SHARE * common[j] : common[j];
    }
    built.blocks.add(Preconditioners.diagonal(common));
    return built;
  }

  private static double[][] axes(Engine engine, double[] p, int classes) {
    int n = p.length / classes;
    double[][] axes = new double[classes][classes];
    try (Matrix mean = engine.matrix(classes, classes);
        Matrix all = engine.matrix(n, classes)) {
      all.write(p);
      mean.syrk(-1.0 / n, all, true, 0);
      mean.mirrorLower();
      for (int k = 0; k < classes; k++) {
        double[] row = axes[k];
        mean.readRow(k, row, 0);
        row[k] = 0;
        row[k] = -Arrays.stream(row).sum();
        // The other eigenvalues are below 1, so this makes the common axis the last.
        Arrays.setAll(row, l -> row[l] + 2.0 / classes);
        mean.writeRow(k, row, 0);
      }
      mean.eigen();
      IntStream.range(0, classes).forEach(k -> mean.readRow(k, axes[k], 0));
    }
    return axes;
  }

  @Override
  public void solveLower(double[] v) {
    split(v);
    rotate(false);
    onEachAxis((axis, worker) -> blocks.get(axis).solveLower(parts[axis]));
    join(v);
  }

  @Override
  public void solveUpper(double[] v) {
    split(v);
    onEachAxis((axis, worker) -> blocks.get(axis).solveUpper(parts[axis]));
    rotate(true);
    join(v);
  }

  /** Each block's second solve finds its factor still in the cache. */
  @Override
  public void solve(double[] v) {
    split(v);
    rotate(false);
    onEachAxis((axis, worker) -> blocks.get(axis).solve(parts[axis]));
    rotate(true);
    join(v);
  }

  /** Turns the parts from classes to axes, or {@code back}. */
  private void rotate(boolean back) {
    for (int k = 0; k < parts.length; k++) {
      before.writeRow(k, parts[k], 0);
    }
    after.gemm(1, rotation, back, before, false, 0);
    for (int k = 0; k < parts.length; k++) {
      after.readRow(k, parts[k], 0);
    }
  }

  private void onEachAxis(Task task) {
    if ((double) layout.dimension() * layout.perClass() >= PARALLEL_WORK) {
      engine.parallel(parts.length, task);
      return;
    }
    for (int axis = 0; axis < parts.length; axis++) {
      task.run(axis, 0);
    }
  }

  private void split(double[] v) {
    int d = layout.columns();
    for (int c = 0; c < parts.length; c++) {
      System.arraycopy(v, c * d, parts[c], 0, d);
      if (layout.intercept()) {
        parts[c][d] = v[layout.index(c, d)];
      }
    }
  }

  private void join(double[] v) {
    int d = layout.columns();
    for (int c = 0; c < parts.length; c++) {
      System.arraycopy(parts[c], 0, v, c * d, d);
      if (layout.intercept()) {
        v[layout.index(c, d)] = parts[c][d];
      }
    }
  }

  @Override
  public double norm() {
    return blocks.stream().mapToDouble(Preconditioner::norm).max().orElse(Double.NaN);
  }

  @Override
  public void close() {
    blocks.stream().distinct().forEach(Preconditioner::close);
    List.of(rotation, before, after).forEach(Matrix::close);
  }
}
