package org.unsaddle.model.internal.pca;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.FactorPreconditioner;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;

/** ‖UᵀU‖²/4 − ⟨U, CU⟩/2 + l2‖U‖²/2, where C is the covariance of a batch. */
public final class PcaOracle extends ModelOracle {
  private final Engine engine;
  private final Covariance covariance;
  private final Ridge ridge;
  private final int rank;
  private final Matrix u;
  private final Matrix v;
  private final Matrix result;
  private final Matrix gram;
  private final double[] gramEntries;
  private final double[] work;

  /** The objective of any covariance, which it takes over and closes. */
  public PcaOracle(Engine engine, Covariance covariance, int rank, double l2) {
    super(covariance.terms(), covariance.columns() * rank);
    this.engine = engine;
    this.covariance = covariance;
    this.rank = rank;
    ridge = new Ridge(engine, l2, dimension());
    int d = covariance.columns();
    u = engine.matrix(d, rank);
    v = engine.matrix(d, rank);
    result = engine.matrix(d, rank);
    gram = engine.matrix(rank, rank);
    gramEntries = new double[rank * rank];
    work = new double[dimension()];
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    double value = value(batch, x);
    result.gemm(1, u, false, gram, false, -1);
    result.read(gradient);
    ridge.addProduct(x, gradient);
    keepEqualColumns(x, x, gradient);
    return value;
  }

  /** Leaves U, UᵀU and CU in their matrices. */
  @Override
  public double value(Batch batch, double[] x) {
    load(x, u, gram);
    covariance.multiply(batch, u, result);
    result.read(work);
    gram.read(gramEntries);
    return Vectors.dot(gramEntries, gramEntries) / 4 - Vectors.dot(x, work) / 2 + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    Vectors.combine(1, x, -1, y, work);
    v.write(work);
    covariance.multiply(batch, v, result);
    load(x, u, gram);
    result.gemm(1, u, false, gram, false, -1);
    load(y, u, gram);
    result.gemm(-1, u, false, gram, false, 1);
    result.read(out);
    ridge.addProduct(work, out);
    keepEqualColumns(x, y, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] direction, double[] out) {
    load(x, u, gram);
    product(batch, u, gram, direction, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    Matrix point = engine.matrix(u.rows(), rank);
    Matrix pointGram = engine.matrix(rank, rank);
    load(x, point, pointGram);
    return new Hessian() {
      @Override
      public int dimension() {
        return x.length;
      }

      @Override
      public void multiply(double[] direction, double[] out) {
        product(batch, point, pointGram, direction, out);
      }

      @Override
      public void close() {
        point.close();
        pointGram.close();
      }
    };
  }

  /** V UᵀU + U (UᵀV + VᵀU) − CV + l2 V. */
  private void product(
      Batch batch, Matrix point, Matrix pointGram, double[] direction, double[] out) {
    v.write(direction);
    covariance.multiply(batch, v, result);
    result.gemm(1, v, false, pointGram, false, -1);
    gram.gemm(1, point, true, v, false, 0);
    gram.gemm(1, v, true, point, false, 1);
    result.gemm(1, point, false, gram, false, 1);
    result.read(out);
    ridge.addProduct(direction, out);
  }

  private static void load(double[] x, Matrix point, Matrix pointGram) {
    point.write(x);
    pointGram.gemm(1, point, true, point, false, 0);
  }

  /**
   * Equal columns have equal gradients, but a BLAS rounds the edge of a tile differently. Whether a
   * solver leaves that saddle should not hang on such noise.
   */
  private void keepEqualColumns(double[] x, double[] y, double[] out) {
    for (int column = 1; column < rank; column++) {
      int twin = 0;
      while (twin < column && !(equalColumns(x, twin, column) && equalColumns(y, twin, column))) {
        twin++;
      }
      for (int row = 0; twin < column && row < out.length; row += rank) {
        out[row + column] = out[row + twin];
      }
    }
  }

  private boolean equalColumns(double[] x, int first, int second) {
    int row = 0;
    while (row < x.length && x[row + first] == x[row + second]) {
      row += rank;
    }
    return row == x.length;
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return FactorPreconditioner.of(engine, x, rank, 1, shift + ridge.l2());
  }

  @Override
  public Structure structure() {
    return Structure.of(
        new Structure.Factorisation(
            rank,
            ridge.l2(),
            (direction, out) -> {
              v.write(direction);
              covariance.multiply(Batch.ALL, v, result);
              result.read(out);
            },
            Hessian.of(covariance.columns(), covariance::multiply),
            covariance.vectorCost()));
  }

  @Override
  public Traits traits() {
    double thin = dimension() * (1 + rank * Traits.blocked(engine));
    int smallest =
        Costs.smallestBatch(8 * (int) Math.min(thin, 1e8), covariance.rowCost(), terms());
    Traits traits =
        Traits.of(covariance.fullCost() + 2 * thin, covariance.fullCost() + 4 * thin)
            .withMatrices(Traits.NEVER, thin + 10.0 * rank * rank * rank)
            .withBatches(smallest, Traits.Opening.NONE, 0);
    return covariance.isRemote() ? traits.withRemote() : traits;
  }

  @Override
  public void close() {
    for (Matrix matrix : List.of(u, v, result, gram)) {
      matrix.close();
    }
    covariance.close();
  }
}
