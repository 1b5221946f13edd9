package org.unsaddle.claims;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;

/**
 * Regression under the Cauchy loss, as a user's finite sum with gradients alone. Neighbouring
 * columns are correlated, a tenth of the labels are outliers, and at 0 the Hessian is indefinite.
 */
public final class RobustRegression {
  private final double[][] rows;
  private final double[] labels;
  private final double[] planted;
  private long evaluations;
  private long inFullBatches;

  /** Draws {@code terms} rows. */
  public RobustRegression(int terms, int columns, double correlation) {
    SplittableRandom random = new SplittableRandom(1);
    planted = new double[columns];
    Arrays.setAll(planted, j -> random.nextGaussian());
    rows = new double[terms][columns];
    labels = new double[terms];
    for (int i = 0; i < terms; i++) {
      double entry = random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        entry =
            correlation * entry + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        rows[i][j] = entry;
      }
      double noise = (i % 10 == 0 ? 20 : 0.5) * random.nextGaussian();
      labels[i] = Vectors.dot(rows[i], planted) + noise;
    }
  }

  /** The objective. Asking for it clears the counts. */
  public Objective objective() {
    evaluations = 0;
    inFullBatches = 0;
    return Objective.finiteSum(
        planted.length,
        rows.length,
        (x, batch, gradient) -> {
          evaluations += batch.length;
          inFullBatches += batch.length == rows.length ? batch.length : 0;
          double sum = 0;
          for (int i : batch) {
            double r = Vectors.dot(rows[i], x) - labels[i];
            Vectors.axpy(r / (1 + r * r) / batch.length, rows[i], gradient);
            sum += StrictMath.log(1 + r * r) / 2;
          }
          return sum / batch.length;
        });
  }

  /** The origin. */
  public double[] start() {
    return new double[planted.length];
  }

  /** The coefficients that made the labels. */
  public double[] planted() {
    return planted.clone();
  }

  /** The passes over the terms so far. */
  public double passes() {
    return (double) evaluations / rows.length;
  }

  /** The share of those that read all terms at once. */
  public double fullShare() {
    return (double) inFullBatches / evaluations;
  }
}
