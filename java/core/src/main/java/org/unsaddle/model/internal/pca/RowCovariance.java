package org.unsaddle.model.internal.pca;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Thin;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Traits;

/**
 * The covariance of rows in this process. They are never centred or made dense. Where it pays, the
 * matrix of all rows is formed on first use.
 */
public final class RowCovariance implements Covariance {
  private static final int LARGEST_FORMED = 4096;

  /** Any solve takes at least this many passes. */
  private static final double AFFORDABLE_PASSES = 60;

  /** Subtracting the mean from a formed matrix may cost four digits, and no more. */
  private static final double LARGEST_CANCELLATION = 1e4;

  /** Beyond this ratio of variances, the rounding of near copies could pass for a component. */
  private static final double LARGEST_SPREAD = 1e11;

  private static final int BLOCK_ENTRIES = 1 << 18;

  private final Engine engine;
  private final RowMatrix rows;
  private final RowKernels kernels;
  private final int rank;
  private final double[] mean;
  private final double[] centre;
  private final Matrix centreRow;
  private final Matrix offsets;
  private final Matrix sums;
  private final Matrix allScores;
  private final Matrix allOnes;
  private Matrix scores;
  private Matrix ones;
  private double[] weights = {};
  private boolean worthForming;
  private boolean ownsRows;
  private @Nullable Matrix formed;

  /** A null centre stands for the mean of these rows. */
  public RowCovariance(Engine engine, RowMatrix rows, double @Nullable [] centre, int rank) {
    this.engine = engine;
    this.rows = rows;
    this.rank = rank;
    int d = rows.columns();
    kernels = new RowKernels(engine, rows);
    mean = new double[d];
    kernels.columnMeans(mean);
    this.centre = centre == null ? mean : centre;
    centreRow = engine.matrix(1, d);
    centreRow.write(this.centre);
    offsets = engine.matrix(1, rank);
    sums = engine.matrix(1, rank);
    int height = Math.max(1, Math.min(rows.rows(), BLOCK_ENTRIES / rank));
    allScores = engine.matrix(height, rank);
    allOnes = Thin.ones(engine, height);
    scores = allScores;
    ones = allOnes;
    double pass = rows.rows() * rowCost();
    worthForming =
        d <= LARGEST_FORMED
            && formedCost() < pass / 2
            && rows.rows() * Costs.gramRow(engine, rows) <= AFFORDABLE_PASSES * pass;
  }

  /** The covariance of rows that it closes with itself. */
  static RowCovariance owning(Engine engine, RowMatrix rows, int rank) {
    RowCovariance covariance = new RowCovariance(engine, rows, null, rank);
    covariance.ownsRows = true;
    return covariance;
  }

  @Override
  public long terms() {
    return rows.rows();
  }

  @Override
  public int columns() {
    return rows.columns();
  }

  double[] centre() {
    return centre;
  }

  @Override
  public double rowCost() {
    return 2 * Costs.thinRow(engine, rows, rank);
  }

  @Override
  public double fullCost() {
    return worthForming ? formedCost() : rows.rows() * rowCost();
  }

  private double formedCost() {
    double entries = (double) rows.columns() * rows.columns();
    return entries * (Traits.STREAMED + Math.max(rank, 8) * Traits.blocked(engine));
  }

  @Override
  public void multiply(Batch terms, Matrix v, Matrix out) {
    int[] batch = ModelOracle.indices(terms);
    int count = (int) terms.sizeOf(rows.rows());
    Matrix whole = batch == null ? formed() : null;
    if (whole != null) {
      out.gemm(1, whole, false, v, false, 0);
      return;
    }
    offsets.gemm(1, centreRow, false, v, false, 0);
    for (int first = 0; first < count; first += scores.rows()) {
      resize(Math.min(allScores.rows(), count - first));
      kernels.multiply(v, batch, first, scores);
      scores.gemm(-1.0 / count, ones, false, offsets, false, 1.0 / count);
      sums.gemm(1, ones, true, scores, false, first == 0 ? 0 : 1);
      kernels.multiplyTransposed(scores, batch, first, first == 0 ? 0 : 1, out);
    }
    out.gemm(-1, centreRow, true, sums, false, 1);
  }

  @Override
  public void multiply(double[] v, double[] out) {
    Matrix whole = formed();
    if (whole != null) {
      whole.symmetricMultiply(v, out);
      return;
    }
    int d = v.length;
    int n = rows.rows();
    if (weights.length == 0) {
      weights = new double[n];
      Arrays.fill(weights, 1.0 / n);
    }
    // An intercept centres the scores, and returns their sum.
    double[] extended = Arrays.copyOf(v, d + 1);
    double[] product = new double[d + 1];
    extended[d] = -Vectors.dot(centre, v);
    kernels.weightedProduct(weights, extended, true, null, n, product);
    Vectors.combine(1, product, -product[d], centre, out);
  }

  @Override
  public double vectorCost() {
    return worthForming
        ? Traits.STREAMED * rows.columns() * rows.columns()
        : rows.rows() * Costs.fusedRow(engine, rows);
  }

  private @Nullable Matrix formed() {
    if (worthForming && formed == null) {
      formed = form();
      worthForming = formed != null;
    }
    return formed;
  }

  private void resize(int height) {
    if (scores.rows() != height) {
      scores = allScores.rowRange(0, height);
      ones = allOnes.rowRange(0, height);
    }
  }

  /** Returns null if means or variances are so far apart that the rows give a better product. */
  private @Nullable Matrix form() {
    int d = mean.length;
    int n = rows.rows();
    Matrix matrix = engine.matrix(d, d);
    kernels.gram(null, false, null, n, matrix);
    boolean accurate = true;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int j = 0; j < d; j++) {
      double squares = matrix.get(j, j) / n;
      double variance = squares - mean[j] * mean[j];
      accurate &= squares <= LARGEST_CANCELLATION * variance;
      least = variance > 0 ? Math.min(least, variance) : least;
      most = Math.max(most, variance);
    }
    if (!accurate || most > LARGEST_SPREAD * least) {
      matrix.close();
      return null;
    }
    try (Matrix row = engine.matrix(1, d)) {
      row.write(mean);
      matrix.syrk(-1, row, true, 1.0 / n);
      if (centre != mean) {
        double[] gap = new double[d];
        Vectors.combine(1, mean, -1, centre, gap);
        row.write(gap);
        matrix.syrk(1, row, true, 1);
      }
    }
    matrix.mirrorLower();
    return matrix;
  }

  @Override
  public void close() {
    for (Matrix matrix : List.of(centreRow, offsets, sums, allScores, allOnes)) {
      matrix.close();
    }
    if (formed != null) {
      formed.close();
    }
    if (ownsRows) {
      rows.close();
    }
  }
}
