package org.unsaddle.model.internal.complete;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.SchurComplement;
import org.unsaddle.problem.internal.Traits;

/** Half the mean squared residual of the ratings, plus the penalty on every unknown. */
final class CompleteOracle extends ModelOracle {
  private final Engine engine;
  private final RatingKernels kernels;
  private final int rank;

  /** For batches; a pass over all ratings has the penalty fused in. */
  private final Ridge ridge;

  CompleteOracle(Engine engine, RatingGraph graph, int rank, boolean offsets, double l2) {
    this(engine, new RatingKernels(engine, graph, rank, offsets, l2), graph.size(), rank, l2);
  }

  private CompleteOracle(Engine engine, RatingKernels kernels, int terms, int rank, double l2) {
    super(terms, kernels.dimension());
    this.engine = engine;
    this.kernels = kernels;
    this.rank = rank;
    ridge = new Ridge(engine, l2, kernels.dimension());
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    double value = kernels.gradient(x, indices(batch), count(batch), gradient);
    if (batch.isAll()) {
      return value;
    }
    ridge.addProduct(x, gradient);
    return value + ridge.value(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return kernels.value(x, indices(batch), count(batch)) + (batch.isAll() ? 0 : ridge.value(x));
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    kernels.gradientDifference(x, y, indices(batch), count(batch), out);
    if (!batch.isAll()) {
      ridge.addDifference(x, y, out);
    }
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    kernels.hessianProduct(x, v, indices(batch), count(batch), out);
    if (!batch.isAll()) {
      ridge.addProduct(v, out);
    }
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    if (!batch.isAll()) {
      return super.hessianAt(batch, x);
    }
    double[] residuals = kernels.residuals(x);
    return new Hessian() {
      @Override
      public int dimension() {
        return x.length;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        kernels.cachedProduct(x, residuals, v, out);
      }

      /** Without a penalty, a block may be zero and have no factor. */
      @Override
      public @Nullable SchurComplement schurComplement(double share) {
        double blockBytes = 4.0 * (rank + 2) * x.length;
        return kernels.hasBlocks()
                && ridge.l2() > 0
                && 6 * blockBytes < Runtime.getRuntime().maxMemory()
            ? new RatingComplement(kernels, x, residuals, share)
            : null;
      }
    };
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return kernels.hasBlocks() ? new Blocks(x, shift) : null;
  }

  @Override
  public Traits traits() {
    int n = count(Batch.ALL);
    double entry = engine.backend() == Backend.NATIVE ? Traits.STREAMED : 2 * Traits.SCATTERED;
    double rating = 2 + entry * rank;
    double pass = n * rating + entry * dimension();
    return Traits.of(pass, 1.5 * pass)
        .withMatrices(Traits.NEVER, kernels.hasBlocks() ? pass * (2 + rank / 3.0) : Traits.NEVER)
        .withBatches(Costs.smallestBatch(dimension(), 2 * rating, n), Traits.Opening.NONE, 0);
  }

  private final class Blocks implements Preconditioner {
    private final RatingBlocks blocks;
    private final double[] x;
    private final double shift;
    private double norm = Double.NaN;

    Blocks(double[] x, double shift) {
      blocks = kernels.blocks(x, shift);
      this.x = x;
      this.shift = shift;
    }

    @Override
    public double norm() {
      norm = Double.isNaN(norm) ? kernels.blockNorm(x, shift) : norm;
      return norm;
    }

    @Override
    public void solveLower(double[] v) {
      blocks.solve(true, false, v);
    }

    @Override
    public void solveUpper(double[] v) {
      blocks.solve(false, true, v);
    }

    @Override
    public void solve(double[] v) {
      blocks.solve(true, true, v);
    }

    @Override
    public void close() {
      kernels.recycle(blocks);
    }
  }
}
