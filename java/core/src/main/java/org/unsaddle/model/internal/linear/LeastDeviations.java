package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * A rough fit by least absolute deviations, which is convex and resists outlying labels: least
 * squares, reweighted by 1 / |residual|, on a sample of the rows and within a fixed amount of work.
 */
public final class LeastDeviations {
  /** The sample holds this many entries, or this many rows for each unknown if that is more. */
  public static final double SAMPLED_ENTRIES = 2e6;

  public static final int ROWS_PER_UNKNOWN = 10;
  private static final double WORK = 1e9;
  private static final int LEAST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 60;
  private static final int MOST_STEPS = 20;

  private final Design design;
  private final double[] labels;
  private final double scale;
  private final int[] sample;
  private final double[] residuals;
  private final double[] weights;
  private final double passCost;
  private double spent;

  LeastDeviations(Design design, double[] labels, double scale) {
    this.design = design;
    this.labels = labels;
    this.scale = scale;
    double wanted =
        Math.max(
            SAMPLED_ENTRIES / Costs.rowEntries(design.rows()),
            (double) ROWS_PER_UNKNOWN * design.dimension());
    sample = Starts.spread(labels.length, (int) wanted);
    residuals = new double[sample.length];
    weights = new double[sample.length];
    passCost = sample.length * Costs.fusedRow(design.engine(), design.rows()) + design.dimension();
  }

  /** Moves x, which is zero, towards the fit. */
  void improve(double[] x, long seed) {
    if (design.intercept()) {
      x[x.length - 1] =
          Arrays.stream(sample).mapToDouble(i -> labels[i]).sorted().toArray()[sample.length / 2];
    }
    GramPreconditioners preconditioners = new GramPreconditioners(design);
    for (int round = 0; round < MOST_ROUNDS && (round < LEAST_ROUNDS || spent < WORK); round++) {
      reweigh(x);
      spent += Math.min(preconditioners.cost(), design.gramCost(sample.length));
      try (Preconditioner preconditioner = preconditioners.build(weights, sample, 0, seed)) {
        if (preconditioner == null) {
          return;
        }
        double[] step = solve(descent(x), preconditioner);
        if (!Vectors.isFinite(step)) {
          return;
        }
        Vectors.axpy(1, step, x);
        design.kernels().multiply(step, design.intercept(), sample, sample.length, residuals);
        if (Vectors.norm(residuals) / Math.sqrt(sample.length) < scale / 100) {
          return;
        }
      }
    }
  }

  /** Residuals below the median count as the median, or rows that fit by chance would freeze x. */
  private void reweigh(double[] x) {
    design.kernels().multiply(x, design.intercept(), sample, sample.length, residuals);
    for (int k = 0; k < sample.length; k++) {
      residuals[k] -= labels[sample[k]];
      weights[k] = Math.abs(residuals[k]);
    }
    Arrays.sort(weights);
    double floor = Math.max(weights[sample.length / 2], scale / 10);
    for (int k = 0; k < sample.length; k++) {
      weights[k] = 1 / Math.max(Math.abs(residuals[k]), floor) / sample.length;
    }
  }

  private double[] descent(double[] x) {
    for (int k = 0; k < sample.length; k++) {
      residuals[k] *= weights[k];
    }
    double[] gradient = new double[x.length];
    design
        .kernels()
        .multiplyTransposed(residuals, design.intercept(), sample, sample.length, gradient);
    design.ridge().addProduct(x, gradient);
    Vectors.scale(-1, gradient);
    return gradient;
  }

  /** Conjugate gradients on the weighted normal equations; uses up {@code rest}. */
  private double[] solve(double[] rest, Preconditioner preconditioner) {
    Hessian normal = new LinearHessian(design, sample, weights);
    double[] step = new double[rest.length];
    double[] direction = new double[rest.length];
    double[] work = new double[rest.length];
    double first = 0;
    double previous = 1;
    for (int i = 0; i < MOST_STEPS; i++) {
      Vectors.copy(rest, work);
      preconditioner.solve(work);
      double size = Vectors.dot(rest, work);
      first = i == 0 ? size : first;
      if (!(size > 1e-4 * first)) {
        break;
      }
      Vectors.combine(1, work, i == 0 ? 0 : size / previous, direction, direction);
      normal.multiply(direction, work);
      double length = size / Vectors.dot(direction, work);
      Vectors.axpy(length, direction, step);
      Vectors.axpy(-length, work, rest);
      previous = size;
      spent += passCost;
    }
    return step;
  }
}
