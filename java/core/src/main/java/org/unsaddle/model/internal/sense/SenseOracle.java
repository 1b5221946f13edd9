package org.unsaddle.model.internal.sense;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.FactorPreconditioner;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.linear.LinearKernels;
import org.unsaddle.model.internal.linear.LinearLoss;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/** Half the squared loss of a linear model whose weights are UUᵀ, by the chain rule. */
final class SenseOracle extends ModelOracle {
  private final Engine engine;
  private final RowMatrix rows;
  private final LinearKernels kernels;
  private final Ridge ridge;
  private final int rank;
  private final Matrix u;
  private final Matrix v;
  private final Matrix square;
  private final Matrix result;
  private final double[] weights;
  private final double[] change;
  private final double[] slopes;

  SenseOracle(Engine engine, RowMatrix rows, double[] labels, int side, int rank, double l2) {
    super(rows.rows(), side * rank);
    this.engine = engine;
    this.rows = rows;
    this.rank = rank;
    kernels = new LinearKernels(new RowKernels(engine, rows), LinearLoss.SQUARED, 1, labels, false);
    ridge = new Ridge(engine, l2, dimension());
    u = engine.matrix(side, rank);
    v = engine.matrix(side, rank);
    square = engine.matrix(side, side);
    result = engine.matrix(side, rank);
    weights = new double[side * side];
    change = new double[side * side];
    slopes = new double[side * side];
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    double loss = slopesAt(batch, x, slopes);
    chain(1, slopes, u, 0);
    result.read(gradient);
    ridge.addProduct(x, gradient);
    return loss + ridge.value(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    load(x);
    return kernels.value(weights, indices(batch), count(batch)) / 2 + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    slopesAt(batch, x, slopes);
    chain(1, slopes, u, 0);
    slopesAt(batch, y, slopes);
    chain(-1, slopes, u, 1);
    result.read(out);
    ridge.addDifference(x, y, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] direction, double[] out) {
    slopesAt(batch, x, slopes);
    product(batch, x, slopes, direction, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    double[] kept = new double[slopes.length];
    slopesAt(batch, x, kept);
    return Hessian.of(dimension(), (direction, out) -> product(batch, x, kept, direction, out));
  }

  private void product(
      Batch batch, double[] x, double[] slopesAtX, double[] direction, double[] out) {
    u.write(x);
    v.write(direction);
    chain(1, slopesAtX, v, 0);
    square.gemm(1, u, false, v, true, 0);
    square.gemm(1, v, false, u, true, 1);
    square.read(change);
    // The squared loss has the same Hessian everywhere, so any point will do.
    kernels.hessianProduct(change, change, indices(batch), count(batch), slopes);
    chain(1, slopes, u, 1);
    result.read(out);
    ridge.addProduct(direction, out);
  }

  /** Returns the loss, and writes twice its gradient G in the entries of UUᵀ. */
  private double slopesAt(Batch batch, double[] x, double[] out) {
    load(x);
    return kernels.gradient(weights, indices(batch), count(batch), out) / 2;
  }

  private void load(double[] x) {
    u.write(x);
    square.gemm(1, u, false, u, true, 0);
    square.read(weights);
  }

  /** Sets the result to sign·(G + Gᵀ)·factor + keep·result, given 2G. */
  private void chain(int sign, double[] doubled, Matrix factor, int keep) {
    square.write(doubled);
    result.gemm(sign / 2.0, square, false, factor, false, keep);
    result.gemm(sign / 2.0, square, true, factor, false, 1);
  }

  /** For measurements that are near an isometry, the Hessian acts like UᵀU from the right. */
  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    double meanSquare = Starts.squaredRowNorm(rows) / rows.columns();
    return FactorPreconditioner.of(engine, x, rank, meanSquare, shift + ridge.l2());
  }

  @Override
  public Traits traits() {
    double row = Costs.fusedRow(engine, rows);
    double chain = weights.length * (2 + 4 * rank * Traits.blocked(engine));
    double pass = rows.rows() * row + chain;
    return Traits.of(pass, pass + chain)
        .withMatrices(Traits.NEVER, pass)
        .withBatches((int) Math.min(rows.rows(), 1 + chain / row), Traits.Opening.NONE, 0);
  }

  @Override
  public void close() {
    for (Matrix matrix : List.of(u, v, square, result)) {
      matrix.close();
    }
  }
}
