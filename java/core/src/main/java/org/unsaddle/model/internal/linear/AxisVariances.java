package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/**
 * Each row's curvature along some axes in the space of scores. For an axis v that is vᵀ(diag(p) −
 * ppᵀ)v, the variance of v's entries under p. They are measured from the entry of the likeliest
 * class, so that a confident row keeps its digits.
 */
final class AxisVariances implements AutoCloseable {
  /** So many axes share one product with the probabilities. */
  private static final int GROUP = 8;

  private final Engine engine;
  private final double[][] axes;
  private final int[] likeliest;

  /** The probabilities, with zeros for the likeliest classes, and each row's sum of them. */
  private final Matrix others;

  private final double[] totals;

  /** For each axis of the current group, the sums of others times v, and times its squares. */
  private final Matrix moments;

  private final double[] means;
  private int group = -1;

  AxisVariances(Engine engine, double[] p, double[][] axes) {
    this.engine = engine;
    this.axes = axes;
    int classes = axes.length;
    int n = p.length / classes;
    likeliest = new int[n];
    totals = new double[n];
    means = new double[n];
    others = engine.matrix(n, classes);
    others.write(p);
    for (int i = 0; i < n; i++) {
      likeliest[i] = Softmax.largest(p, i * classes, classes) - i * classes;
      others.set(i, likeliest[i], 0);
    }
    double[] ones = new double[classes];
    Arrays.fill(ones, 1);
    others.multiply(ones, totals);
    moments = engine.matrix(2 * Math.min(GROUP, classes / 2), n);
  }

  /** Writes the variances along one axis, over the number of rows. Best called in order. */
  void write(int axis, double[] weights) {
    int size = moments.rows() / 2;
    if (axis / size != group) {
      group = axis / size;
      multiply(group * size, size);
    }
    moments.readRow(2 * (axis % size), means, 0);
    moments.readRow(2 * (axis % size) + 1, weights, 0);
    double[] v = axes[axis];
    double share = 1.0 / weights.length;
    for (int i = 0; i < weights.length; i++) {
      double origin = v[likeliest[i]];
      double mean = means[i] - origin * totals[i];
      double variance = weights[i] - origin * (means[i] + mean) - mean * mean;
      weights[i] = variance > 0 ? share * variance : 0;
    }
  }

  private void multiply(int first, int size) {
    try (Matrix powers = engine.matrix(2 * size, axes.length)) {
      for (int k = 0; k < Math.min(size, axes.length - first); k++) {
        double[] v = axes[first + k];
        powers.writeRow(2 * k, v, 0);
        powers.writeRow(2 * k + 1, Arrays.stream(v).map(entry -> entry * entry).toArray(), 0);
      }
      moments.gemm(1, powers, false, others, true, 0);
    }
  }

  @Override
  public void close() {
    others.close();
    moments.close();
  }
}
