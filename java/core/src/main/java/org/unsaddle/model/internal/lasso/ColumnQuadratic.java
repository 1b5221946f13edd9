package org.unsaddle.model.internal.lasso;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;

/**
 * A quadratic that is never formed. It keeps what δ changes in each row, so that a coordinate costs
 * its column's non-zeros.
 */
public final class ColumnQuadratic extends Quadratic {
  private static final int COLUMNS_PER_TASK = 256;
  private static final int MOST_ITERATIONS = 100;

  /** Conjugate gradients stop at this share of the squared residual. */
  private static final double RESIDUAL = 1e-3;

  /** About so many of them are usual. */
  private static final int USUAL_ITERATIONS = 8;

  private final Columns data;
  private final double[] weights;
  private final double[] added;
  private final double[] step;

  /** The weights times Aδ, and the sum of that. */
  private final double[] changes;

  private double total;

  /** With one weight for each row, which is not copied. */
  public ColumnQuadratic(
      Engine engine, Columns data, int[] columns, double[] weights, boolean intercept, double l2) {
    super(columns);
    this.data = data;
    this.weights = weights;
    added = new double[columns.length];
    step = new double[columns.length];
    changes = new double[weights.length];
    for (int i = 0; intercept && i < weights.length; i++) {
      weight += weights[i];
    }
    engine.parallel(
        (columns.length + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK,
        (task, worker) -> measure(task * COLUMNS_PER_TASK, l2));
  }

  private void measure(int first, double l2) {
    double[] moments = new double[2];
    for (int i = first; i < Math.min(first + COLUMNS_PER_TASK, step.length); i++) {
      data.moments(columns()[i], weights, moments);
      means[i] = weight > 0 ? moments[0] / weight : 0;
      added[i] = FLOOR * moments[1] + l2;
      diagonal[i] = Math.max(0, moments[1] - means[i] * moments[0]) + added[i];
    }
  }

  @Override
  void reset() {
    Arrays.fill(step, 0);
    Arrays.fill(changes, 0);
    total = 0;
  }

  @Override
  double product(int i) {
    return data.dot(columns()[i], changes) - means[i] * total + added[i] * step[i];
  }

  @Override
  void move(int i, double change) {
    data.add(columns()[i], change, weights, changes);
    total += change * means[i] * weight;
    step[i] += change;
  }

  @Override
  double[] multiply(int[] face, double[] v) {
    double[] byRow = new double[weights.length];
    double sum = 0;
    for (int k = 0; k < face.length; k++) {
      data.add(columns()[face[k]], v[k], weights, byRow);
      sum += v[k] * means[face[k]] * weight;
    }
    double[] out = new double[face.length];
    for (int k = 0; k < face.length; k++) {
      int i = face[k];
      out[k] = data.dot(columns()[i], byRow) - means[i] * sum + added[i] * v[k];
    }
    return out;
  }

  /** By conjugate gradients, scaled by the diagonal. */
  @Override
  double[] solve(int[] face, double[] right) {
    double[] solution = new double[face.length];
    double[] rest = right.clone();
    double[] scaled = new double[face.length];
    double[] direction = new double[face.length];
    double first = 0;
    double previous = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Arrays.setAll(scaled, k -> rest[k] / diagonal[face[k]]);
      double size = Vectors.dot(rest, scaled);
      first = iteration == 0 ? size : first;
      if (!(size > RESIDUAL * first)) {
        break;
      }
      Vectors.combine(1, scaled, size / previous, direction, direction);
      double[] product = multiply(face, direction);
      double length = size / Vectors.dot(direction, product);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      Vectors.axpy(length, direction, solution);
      Vectors.axpy(-length, product, rest);
      previous = size;
    }
    return solution;
  }

  @Override
  double solveCost(int size) {
    return USUAL_ITERATIONS;
  }

  @Override
  double forcing() {
    return 1e-2;
  }

  @Override
  long sweepRows() {
    return data.rowsWorth(columns());
  }
}
