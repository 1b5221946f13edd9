package org.unsaddle.spark.internal.model;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.pca.Covariance;
import org.unsaddle.model.internal.pca.RowCovariance;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.RoundCosts;
import org.unsaddle.spark.internal.rows.Shards;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/**
 * The covariance of distributed rows: formed in one round if it is small, else a round a product.
 */
final class DistributedCovariance implements Covariance {
  private final Shards shards;
  private final Engine engine;
  private final Backend backend;
  private final int rank;
  private final long rows;
  private @Nullable Matrix formed;

  DistributedCovariance(Shards shards, Engine engine, int rank) {
    this.shards = shards;
    this.engine = engine;
    this.rank = rank;
    rows = shards.sizes().rows();
    backend = shards.backendFor(engine);
  }

  @Override
  public long terms() {
    return rows;
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public int columns() {
    return shards.sizes().columns();
  }

  @Override
  public double rowCost() {
    return fullCost() / rows;
  }

  @Override
  public double fullCost() {
    double blocked = Traits.blocked(engine);
    if (isSmall()) {
      return (double) columns() * columns() * (Traits.STREAMED + rank * blocked);
    }
    RoundCosts costs = new RoundCosts(shards.sizes(), blocked);
    return costs.trip((long) columns() * rank) + rank * costs.pass();
  }

  private boolean isSmall() {
    return columns() <= RoundCosts.LARGEST_FORMED;
  }

  @Override
  public void multiply(Batch batch, Matrix v, Matrix out) {
    if (batch.isAll() && isSmall()) {
      out.gemm(1, formed(), false, v, false, 0);
      return;
    }
    double[] entries = new double[columns() * rank];
    v.read(entries);
    out.write(product(batch, rank, entries));
  }

  @Override
  public void multiply(double[] v, double[] out) {
    if (isSmall()) {
      formed().symmetricMultiply(v, out);
    } else {
      Vectors.copy(product(Batch.ALL, 1, v), out);
    }
  }

  @Override
  public double vectorCost() {
    return fullCost() / rank;
  }

  private double[] product(Batch batch, int width, double[] entries) {
    double[] sums =
        shards.sum(backend, batch, new Product(columns(), width), shards.means(), entries);
    Vectors.scale(1.0 / batch.sizeOf(rows), sums);
    return sums;
  }

  private Matrix formed() {
    if (formed == null) {
      double[] triangle =
          shards.sum(backend, Batch.ALL, new ScatterMatrix(columns()), shards.means());
      Vectors.scale(1.0 / rows, triangle);
      formed = Triangles.unpack(triangle, columns(), engine);
      formed.mirrorLower();
    }
    return formed;
  }

  @Override
  public void close() {
    if (formed != null) {
      formed.close();
    }
  }

  /** Σ(a − m)(a − m)ᵀV, where m is the first vector and V the second. */
  private record Product(int columns, int rank) implements Summand {
    @Override
    public int length() {
      return columns * rank;
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      RowMatrix own = part.kernels().rows();
      // Given a list of rows, the local model never forms their covariance for this one product.
      int[] chosen = part.batch() != null ? part.batch() : IntStream.range(0, own.rows()).toArray();
      Batch batch = new Batch(own.rows()).set(chosen, 0, chosen.length);
      double[] sums = new double[length()];
      try (Covariance local = new RowCovariance(part.engine(), own, vectors[0], rank);
          Matrix v = part.engine().matrix(columns, rank);
          Matrix product = part.engine().matrix(columns, rank)) {
        v.write(vectors[1]);
        local.multiply(batch, v, product);
        product.read(sums);
      }
      Vectors.scale(part.count(), sums);
      return sums;
    }
  }
}
