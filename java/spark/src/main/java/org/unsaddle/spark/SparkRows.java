package org.unsaddle.spark;

import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.spark.internal.model.DistributedModel;
import org.unsaddle.spark.internal.read.FrameRows;
import org.unsaddle.spark.internal.rows.Shards;

/**
 * Rows that are packed and cached on Spark's executors, and the models on them. The rows never come
 * to the driver.
 *
 * <pre>{@code
 * try (SparkRows rows = SparkRows.of(frame)) {
 *   Model model = rows.classify().withLoss(Loss.SIGMOID);
 *   Result result = Unsaddle.minimize(model, model.start(0));
 * }
 * }</pre>
 *
 * <p>The models have the options, unknowns and predictors of those in {@link Models}. Any number of
 * solves may share the rows, also at once. If Spark gives up on a job, a solve throws {@link
 * org.unsaddle.solver.SolveException} with the best point, and any other call throws {@link
 * java.io.UncheckedIOException}.
 */
public final class SparkRows implements AutoCloseable {
  private final Shards shards;

  private SparkRows(Shards shards) {
    this.shards = shards;
  }

  /**
   * Packs each partition of {@code data}, in one round. It reads MLlib's columns: {@code features},
   * of vectors, and {@code label} if there is one, of numbers, text or booleans.
   *
   * @throws IllegalArgumentException if there are no rows, or a column or a row is unfit
   */
  public static SparkRows of(Dataset<?> data) {
    return of(data, Backend.AUTO);
  }

  /**
   * As {@link #of(Dataset)}, for one back end on the executors. A solve whose options name {@code
   * BLAS} or {@code JAVA} runs that there instead.
   */
  public static SparkRows of(Dataset<?> data, Backend backend) {
    return new SparkRows(
        FrameRows.read(
            Objects.requireNonNull(data, "data"), Objects.requireNonNull(backend, "backend")));
  }

  /** Returns {@link Models#classify} on these rows. */
  public Model classify() {
    return DistributedModel.of("classify", shards);
  }

  /** Returns {@link Models#regress} on these rows. */
  public Model regress() {
    return DistributedModel.of("regress", shards);
  }

  /** Returns {@link Models#pca(org.unsaddle.data.Rows)} on these rows. */
  public Model pca() {
    return DistributedModel.of("pca", shards);
  }

  /** Returns the number of rows. */
  public long rows() {
    return shards.sizes().rows();
  }

  /** Returns the length of the feature vectors. */
  public int columns() {
    return shards.sizes().columns();
  }

  /**
   * Returns a hash of the content, for checkpoints. The partitions and their order do not count.
   */
  public long fingerprint() {
    return shards.sizes().fingerprint();
  }

  /** Returns the round trips to the executors so far, with the one that packed the rows. */
  public long rounds() {
    return shards.rounds();
  }

  /** Frees the rows, with their native memory, on every executor. Spark keeps running. */
  @Override
  public void close() {
    shards.close();
  }
}
