package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * Approximates Aᵀ diag(weights) A plus the penalty: by the Cholesky factor of a sample where that
 * costs a few passes, else by a diagonal and the columns' means.
 */
public final class GramPreconditioners {
  /** The cost of a diagonal and of its weights, in passes over the rows. */
  public static final double DIAGONAL_PASSES = 1.5;

  private static final int LARGEST_FACTORED = 4096;
  private static final int ROWS_PER_UNKNOWN = 6;

  /** The sample may grow until it costs this many passes. */
  private static final double SAMPLE_PASSES = 2;

  private static final double AFFORDABLE_PASSES = 40;
  private static final double NEGLIGIBLE_COST = 2e6;

  /**
   * The full diagonal would spread the many eigenvalues that sit at l2, and so often does harm. A
   * small share of it still tames badly scaled columns: Hsia, Chiang and Lin, "Preconditioned
   * Conjugate Gradient Methods in Truncated Newton Frameworks for Large-scale Linear
   * Classification".
   */
  private static final double DIAGONAL_SHARE = 0.1;

  /** Centring leaves a column at least this share of its squares. */
  private static final double LEAST_SPREAD = 1e-10;

  private final Design design;
  private final int sampleSize;
  private final double factorCost;
  private final boolean factored;

  GramPreconditioners(Design design) {
    this.design = design;
    double d = design.dimension();
    double affordable = SAMPLE_PASSES * design.passCost() + NEGLIGIBLE_COST / 4;
    double rows =
        Math.max(ROWS_PER_UNKNOWN * d, affordable / Costs.gramRow(design.engine(), design.rows()));
    sampleSize = (int) Math.min(design.rows().rows(), rows);
    factorCost = design.gramCost(sampleSize) + d * d * d / 3 * Traits.blocked(design.engine());
    factored =
        d <= LARGEST_FACTORED
            && factorCost <= AFFORDABLE_PASSES * design.passCost() + NEGLIGIBLE_COST;
  }

  /** The cost of {@link #build}, and of the pass that gives its weights. */
  double cost() {
    return DIAGONAL_PASSES * design.passCost() + (factored ? factorCost : design.passCost() / 2);
  }

  /** Returns null if the weights, one for each row of the batch, are all zero or not finite. */
  @Nullable Preconditioner build(
      double[] weights, int @Nullable [] batch, double shift, long seed) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    if (!(total > 0 && Double.isFinite(total))) {
      return null;
    }
    double[] diagonal = design.gramDiagonal(weights, batch, weights.length);
    if (!Vectors.isFinite(diagonal)) {
      return null;
    }
    if (!factored) {
      double[] sums = new double[design.rows().columns()];
      design.kernels().multiplyTransposed(weights, false, batch, weights.length, sums);
      return centred(design.engine(), diagonal, sums, total, design.ridge(), shift);
    }
    if (weights.length <= sampleSize) {
      return factor(weights, batch, weights.length, 1, diagonal, shift);
    }
    int[] sample = resample(weights, batch, total / sampleSize, seed);
    return factor(null, sample, sample.length, total / sampleSize, diagonal, shift);
  }

  /** Takes a row at every {@code step} of accumulated weight, so that all count equally. */
  private int[] resample(double[] weights, int @Nullable [] batch, double step, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] sample = new int[sampleSize];
    int position = 0;
    double reached = weights[0];
    for (int k = 0; k < sampleSize; k++) {
      double target = (k + random.nextDouble()) * step;
      while (reached < target && position < weights.length - 1) {
        reached += weights[++position];
      }
      sample[k] = batch == null ? position : batch[position];
    }
    return sample;
  }

  /** Factors {@code unit} times the Gram matrix, topped up where the sample missed a column. */
  private @Nullable Preconditioner factor(
      double @Nullable [] weights,
      int @Nullable [] batch,
      int count,
      double unit,
      double[] diagonal,
      double shift) {
    return Preconditioners.cholesky(
        () -> {
          Matrix gram = design.gram(weights, batch, count);
          for (int j = 0; j < diagonal.length; j++) {
            double added = (design.ridge().curvature(j) + shift) / unit;
            gram.set(j, j, Math.max(gram.get(j, j), diagonal[j] / unit) + added);
          }
          return gram;
        },
        unit);
  }

  /** Turns the rows' curvatures at x into weights for a preconditioner. */
  public static void toWeights(double[] x, double[] curvatures) {
    if (Vectors.maxAbs(x) == 0 && Vectors.maxAbs(curvatures) == 0) {
      // The sigmoid has no curvature at zero, and a step in raw units could saturate every row.
      Arrays.fill(curvatures, 0.25);
    }
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] = Math.abs(curvatures[i]);
    }
  }

  /**
   * From the Gram matrix's diagonal and the columns' weighted {@code sums}, which it takes over,
   * and the {@code total} weight. Centred columns need no share: the whole matrix is scaled by it,
   * which changes no method's steps, and errs low as the certificate's metric should.
   */
  public static Preconditioner centred(
      Engine engine, double[] diagonal, double[] sums, double total, Ridge ridge, double shift) {
    for (int j = 0; j < sums.length; j++) {
      double mean = sums[j] / total;
      diagonal[j] = Math.max(diagonal[j] - total * mean * mean, LEAST_SPREAD * diagonal[j]);
      sums[j] = mean;
    }
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] = DIAGONAL_SHARE * (diagonal[j] + ridge.curvature(j) + shift);
    }
    return new CentredDiagonal(engine, diagonal, sums, DIAGONAL_SHARE * total);
  }

  /** From the diagonal of the Gram matrix alone, which it takes over. */
  public static Preconditioner diagonal(double[] diagonal, Ridge ridge, double shift) {
    double share = ridge.l2() > 0 ? DIAGONAL_SHARE : 1;
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] = share * diagonal[j] + ridge.curvature(j) + shift;
    }
    return Preconditioners.diagonal(diagonal);
  }
}
