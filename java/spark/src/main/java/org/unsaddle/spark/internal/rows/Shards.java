package org.unsaddle.spark.internal.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.internal.Batch;

/** The driver's handle on the cached partitions of one data set. Safe for several threads. */
public final class Shards implements AutoCloseable {
  /** Up to this many numbers travel inside the task, which Spark broadcasts anyway. */
  private static final int MOST_INLINE = 1 << 15;

  private final JavaRDD<Shard> cached;
  private final List<PartitionSummary> summaries;
  private final DataSizes sizes;
  private final Backend backend;
  private final long[] starts;
  private final AtomicLong rounds = new AtomicLong(1);
  private final Map<String, Backend> executors = new ConcurrentHashMap<>();
  private double @Nullable [] means;
  private volatile boolean closed;

  private Shards(
      JavaRDD<Shard> cached, List<PartitionSummary> summaries, int base, Backend backend) {
    this.cached = cached;
    this.summaries = summaries;
    this.backend = backend;
    sizes = DataSizes.of(summaries, base);
    starts = new long[summaries.size() + 1];
    for (int p = 0; p < summaries.size(); p++) {
      starts[p + 1] = starts[p] + summaries.get(p).rows();
    }
  }

  /**
   * Packs, caches and summarises the partitions, in one round.
   *
   * @param packed one shard in each partition
   * @param judge refuses summaries that do not make a data set, or else returns its index base
   */
  public static Shards load(
      JavaRDD<Shard> packed, Backend backend, ToIntFunction<List<PartitionSummary>> judge) {
    packed.setName("Unsaddle rows").persist(StorageLevel.MEMORY_AND_DISK());
    Shards loaded = null;
    try {
      List<PartitionSummary> summaries = Jobs.collect(packed.map(Shard::summary));
      Fault fault =
          summaries.stream()
              .map(PartitionSummary::fault)
              .filter(Objects::nonNull)
              .min(Fault.READING_ORDER)
              .orElse(null);
      if (fault != null) {
        throw fault.error();
      }
      loaded = new Shards(packed, summaries, judge.applyAsInt(summaries), backend);
      return loaded;
    } finally {
      if (loaded == null) {
        release(packed);
      }
    }
  }

  /** Refuses partitions whose rows differ in length. */
  public static void requireOneWidth(List<PartitionSummary> summaries) {
    int[] widths =
        summaries.stream()
            .filter(part -> part.rows() > 0)
            .mapToInt(PartitionSummary::width)
            .toArray();
    Arrays.stream(widths).forEach(width -> ShardBuilder.requireSameWidth(widths[0], width));
  }

  /** The sizes. */
  public DataSizes sizes() {
    return sizes;
  }

  /** What each partition reported. */
  public List<PartitionSummary> summaries() {
    return summaries;
  }

  /**
   * Each distinct label once, or only some if there are more than {@link
   * PartitionSummary#MOST_CLASSES}.
   */
  public Labels someLabels() {
    return Labels.of(
        summaries.stream().flatMap(part -> part.classes().stream()).distinct().toList());
  }

  /** The round trips so far, with the one that loaded the rows. */
  public long rounds() {
    return rounds.get();
  }

  /** The executors that have computed a sum, each with its last back end. */
  public SortedMap<String, Backend> executors() {
    return new TreeMap<>(executors);
  }

  /** The executors' back end for a solve on {@code driver}: a slower one only if it was chosen. */
  public Backend backendFor(Engine driver) {
    return driver.backend() == Backend.NATIVE || driver.isFallback() ? backend : driver.backend();
  }

  /** Sums over a batch of rows, in one round. */
  public double[] sum(Backend on, Batch batch, Summand summand, double[]... vectors) {
    requireOpen();
    PartitionBatch sample =
        batch.isAll() ? null : new PartitionBatch(batch.seed(), batch.sizeOf(sizes.rows()), starts);
    boolean large = Arrays.stream(vectors).mapToLong(vector -> vector.length).sum() > MOST_INLINE;
    Broadcast<double[][]> shared =
        large ? JavaSparkContext.fromSparkContext(cached.context()).broadcast(vectors) : null;
    try {
      double[][] inline = large ? new double[0][] : vectors;
      RoundTask task = new RoundTask(summand, inline, shared, sample, sizes, on);
      rounds.incrementAndGet();
      Partial total = TreeSum.sum(cached.map(task), summand.length());
      if (total.fingerprint() != sizes.fingerprint()) {
        throw new IllegalArgumentException(
            "The rows changed during the run: Spark read a lost partition again, and got other"
                + " rows. Leave the files as they are, or checkpoint a Dataset that is random.");
      }
      executors.putAll(total.executors());
      return total.values();
    } finally {
      if (shared != null && !cached.context().isStopped()) {
        shared.destroy();
      }
    }
  }

  /** Runs {@code work} on one executor, with a sample of so many rows or all, in one round. */
  public <T> T onSample(long rows, Function<Dataset, T> work) {
    requireOpen();
    rounds.incrementAndGet();
    PartitionBatch sample = rows < sizes.rows() ? new PartitionBatch(0, rows, starts) : null;
    return new GatheredSample(sizes, sample).apply(cached, work);
  }

  /** The mean of each column, to be read only. The first call takes a round. */
  public synchronized double[] means() {
    if (means == null) {
      double[] sums = sum(backend, Batch.ALL, new ColumnSums(sizes.columns()));
      means = Arrays.stream(sums).map(sum -> sum / sizes.rows()).toArray();
    }
    return means;
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The rows are closed.");
    }
  }

  /** Replaces these rows by standardised ones, and closes them. */
  public Shards standardized(double[] centres, double[] scales) {
    try (Shards raw = this) {
      Rescale rescale =
          new Rescale(
              JavaSparkContext.fromSparkContext(cached.context())
                  .broadcast(new double[][] {centres, scales}),
              sizes,
              backend);
      Shards scaled = load(cached.map(rescale), backend, all -> 0);
      scaled.rounds.addAndGet(raw.rounds());
      return scaled;
    }
  }

  private static void release(JavaRDD<Shard> cached) {
    if (!cached.context().isStopped()) {
      cached.unpersist(true);
    }
  }

  /** Frees the partitions, with their native memory, on every executor. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      release(cached);
    }
  }
}
