package org.unsaddle.spark.internal.rows;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * One partition in the kernels' layout. Spark caches it, and closes it when it leaves the cache.
 *
 * <p>The width and index base of sparse rows are known only when every partition has been read, so
 * the rows stay in their builder until the first round brings those.
 */
@DefaultSerializer(JavaSerializer.class)
public final class Shard implements Serializable, AutoCloseable, KnownSizeEstimation {
  private static final long serialVersionUID = 1;

  private final PartitionSummary summary;
  private final boolean sparse;
  private transient Backend storage;
  private transient @Nullable RowBuilder unfinished;
  private transient @Nullable RowMatrix finished;
  private transient Labels labels;
  private transient @Nullable Targets knownTargets;

  /** What has been subtracted from the indices as they were written. */
  private int lowered;

  private record Targets(List<String> positive, double[] values) {}

  Shard(PartitionSummary summary, RowBuilder rows, boolean sparse, Backend storage, Labels labels) {
    this.summary = summary;
    this.sparse = sparse;
    this.storage = storage;
    this.labels = labels;
    unfinished = rows;
  }

  PartitionSummary summary() {
    return summary;
  }

  /** The rows, at the width and index base of the whole data set. */
  synchronized RowMatrix rows(int columns, int base) {
    if (unfinished != null) {
      finished = unfinished.build(columns, base - lowered);
      unfinished = null;
      lowered = base;
    }
    return Objects.requireNonNull(finished, "the partition is closed");
  }

  Labels labels() {
    return labels;
  }

  /** The labels as numbers, or as signs if some classes are {@code positive}. */
  synchronized double[] targets(List<String> positive) {
    if (knownTargets == null || !knownTargets.positive().equals(positive)) {
      knownTargets = new Targets(positive, positive.isEmpty() ? labels.values() : signs(positive));
    }
    return knownTargets.values();
  }

  private double[] signs(List<String> positive) {
    List<Integer> chosen = positive.stream().map(labels::classOf).toList();
    int[] classes = labels.classIndices();
    double[] signs = new double[classes.length];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = chosen.contains(classes[i]) ? 1 : -1;
    }
    return signs;
  }

  /** The heap that it takes. Native memory is outside what Spark manages. */
  @Override
  public long estimatedSize() {
    return 2L * Double.BYTES * labels.size() + (storage == Backend.JAVA ? summary.bytes() : 0);
  }

  @Override
  public synchronized void close() {
    if (unfinished != null) {
      unfinished.close();
    }
    if (finished != null) {
      finished.close();
    }
    unfinished = null;
    finished = null;
  }

  /** Spark serializes a partition to spill it, or to lend it to another executor. */
  private synchronized void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    if (unfinished == null) {
      writeRows(out, Objects.requireNonNull(finished, "the partition is closed"));
    } else {
      // Only built rows can be read, and these must still learn their width.
      try (RowMatrix built = unfinished.build()) {
        unfinished = reopen(built);
        writeRows(out, built);
      }
    }
    out.writeBoolean(labels.isNumeric());
    out.writeInt(labels.size());
    double[] numbers = labels.isNumeric() ? labels.values() : null;
    for (int i = 0; i < labels.size(); i++) {
      if (numbers == null) {
        out.writeUTF(labels.text(i));
      } else {
        out.writeDouble(numbers[i]);
      }
    }
  }

  private RowBuilder reopen(RowMatrix built) {
    RowBuilder builder = builder(storage, built.columns());
    RowReader reader = new RowReader(built);
    for (int i = 0; i < built.rows(); i++) {
      int count = reader.read(i);
      add(builder, reader.columns(), reader.values(), count);
    }
    return builder;
  }

  private void writeRows(ObjectOutputStream out, RowMatrix rows) throws IOException {
    out.writeInt(rows.rows());
    out.writeInt(rows.columns());
    RowReader reader = new RowReader(rows);
    for (int i = 0; i < rows.rows(); i++) {
      int count = reader.read(i);
      out.writeInt(count);
      for (int k = 0; k < count; k++) {
        if (sparse) {
          out.writeInt(reader.columns()[k]);
        }
        out.writeDouble(reader.values()[k]);
      }
    }
  }

  /** Nobody closes a borrowed copy, so it starts on the heap, where the collector sees its size. */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    storage = Backend.JAVA;
    int rows = in.readInt();
    RowBuilder builder = builder(storage, in.readInt());
    int[] columns = new int[0];
    double[] values = new double[0];
    for (int i = 0; i < rows; i++) {
      int count = in.readInt();
      if (count > values.length) {
        columns = new int[count];
        values = new double[count];
      }
      for (int k = 0; k < count; k++) {
        columns[k] = sparse ? in.readInt() : k;
        values[k] = in.readDouble();
      }
      add(builder, columns, values, count);
    }
    unfinished = builder;
    labels = readLabels(in);
  }

  private static Labels readLabels(ObjectInputStream in) throws IOException {
    Labels.Builder read = Labels.builder();
    boolean numeric = in.readBoolean();
    for (int left = in.readInt(); left > 0; left--) {
      if (numeric) {
        read.add(in.readDouble());
      } else {
        read.add(in.readUTF());
      }
    }
    return read.build();
  }

  private RowBuilder builder(Backend backend, int columns) {
    return sparse ? RowBuilder.sparse(backend) : RowBuilder.dense(backend, columns);
  }

  private void add(RowBuilder builder, int[] columns, double[] values, int count) {
    if (sparse) {
      builder.add(columns, values, 0, count);
    } else {
      builder.add(values, 0);
    }
  }
}
