package org.unsaddle.spark.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.Fingerprint;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowBuilder;

/** Packs one partition's rows as they are read, and summarises them. */
public final class ShardBuilder {
  private static final int FEW_LABELS = 8;

  private final Labels.Builder labels = Labels.builder();
  private final Set<String> classes = new LinkedHashSet<>();
  private final Set<Double> numbers = new LinkedHashSet<>();
  private final List<String> layouts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Backend storage = Backend.JAVA;
  private RowBuilder rows = RowBuilder.sparse(storage);
  private double @Nullable [] denseRow;
  private long entries;
  private double squaredLengths;
  private int width;
  private boolean hasIndexZero;
  private boolean hasNumber;
  private long fingerprint;
  private long rowHash;

  private ShardBuilder() {}

  /** Packs what {@code reader} adds. Bad input gives an empty partition that names the fault. */
  public static Shard pack(Backend backend, Consumer<ShardBuilder> reader) {
    ShardBuilder builder = new ShardBuilder();
    Shard shard = null;
    try {
      try (Engine engine = Engine.open(backend, 1)) {
        builder.storage = engine.backend();
      }
      builder.rows = RowBuilder.sparse(builder.storage);
      reader.accept(builder);
      shard = builder.build(null);
      return shard;
    } catch (IllegalArgumentException error) {
      return new ShardBuilder().build(Fault.of(error));
    } finally {
      if (shard == null) {
        builder.rows.close();
      }
    }
  }

  /** Whether the text of some label so far was a number. */
  public boolean hasNumericLabel() {
    return hasNumber;
  }

  /** States the length of the rows. Before the first row, it also says how to store them. */
  public void expect(int columns, boolean dense) {
    if (rows.rows() > 0) {
      requireSameWidth(width, columns);
      return;
    }
    width = columns;
    rows = dense ? RowBuilder.dense(storage, columns) : RowBuilder.sparse(storage);
    denseRow = dense ? new double[columns] : null;
  }

  static void requireSameWidth(int first, int other) {
    if (first != other) {
      throw new IllegalArgumentException(
          "The rows differ in length: some have " + first + " features, and some " + other + ".");
    }
  }

  /** Adds a row from its entries, which ascend by column. */
  public void add(int[] columns, double[] values, int count) {
    if (denseRow == null) {
      rows.add(columns, values, 0, count);
      entries += count;
      squaredLengths += (double) count * count;
    } else {
      Arrays.fill(denseRow, 0);
      for (int k = 0; k < count; k++) {
        denseRow[columns[k]] = values[k];
      }
      rows.add(denseRow);
      entries += width;
    }
    if (count > 0) {
      hasIndexZero |= columns[0] == 0;
      width = Math.max(width, columns[count - 1] + 1);
    }
    rowHash = Fingerprint.ofEntries(columns, values, count);
    fingerprint += rowHash;
  }

  /** Labels the last row. */
  public void label(String text) {
    labels.add(text);
    hasNumber = hasNumber || Double.isFinite(DecimalParser.parse(text));
    if (classes.size() <= PartitionSummary.MOST_CLASSES) {
      classes.add(text);
    }
    fingerprint += new Fingerprint().add(rowHash).add((long) text.hashCode()).value();
  }

  /** Labels the last row with a finite number. */
  public void label(double value) {
    labels.add(value);
    if (numbers.size() <= PartitionSummary.MOST_CLASSES) {
      numbers.add(value);
    }
    fingerprint += new Fingerprint().add(rowHash).add(value).value();
  }

  /** Notes what was learnt from a file. */
  public void layout(String json) {
    layouts.add(json);
  }

  /** Notes something for the driver to tell the user. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  private Shard build(@Nullable Fault fault) {
    classes.addAll(
        Labels.of(numbers.stream().mapToDouble(Double::doubleValue).toArray()).classes());
    boolean many = classes.size() > PartitionSummary.MOST_CLASSES;
    PartitionSummary summary =
        new PartitionSummary(
            rows.rows(),
            entries,
            squaredLengths,
            rows.storedBytes(),
            width,
            hasIndexZero,
            fingerprint,
            classes.stream().limit(many ? FEW_LABELS : classes.size()).toList(),
            many,
            layouts,
            warnings,
            fault);
    return new Shard(summary, rows, denseRow == null, storage, labels.build());
  }
}
