package org.unsaddle.spark.internal.read;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.unsaddle.linalg.Backend;
import org.unsaddle.spark.internal.rows.PartitionSummary;
import org.unsaddle.spark.internal.rows.Shard;
import org.unsaddle.spark.internal.rows.ShardBuilder;
import org.unsaddle.spark.internal.rows.Shards;

/** Packs a data set with MLlib's columns: features, and label if it has one. */
public final class FrameRows {
  private static final String FEATURES = "features";
  private static final String LABEL = "label";

  /** MLlib mixes dense and sparse vectors, so this many decide how a partition is stored. */
  private static final int LOOK_AHEAD = 64;

  private FrameRows() {}

  /** Packs each partition on its executor. */
  public static Shards read(Dataset<?> data, Backend backend) {
    List<String> names = List.of(data.columns());
    if (!names.contains(FEATURES)) {
      throw new IllegalArgumentException(
          "The data set has no column named features, only " + String.join(", ", names) + ".");
    }
    DataType features = data.schema().apply(FEATURES).dataType();
    if (!features.equals(SQLDataTypes.VectorType())) {
      throw new IllegalArgumentException(
          "The features column must hold org.apache.spark.ml.linalg vectors, not "
              + features.simpleString()
              + "; VectorAssembler makes them.");
    }
    boolean labelled = names.contains(LABEL);
    if (labelled) {
      requireLabelType(data.schema().apply(LABEL).dataType());
    }
    Dataset<Row> chosen = labelled ? data.select(FEATURES, LABEL) : data.select(FEATURES);
    return Shards.load(
        chosen.javaRDD().mapPartitions(new Packer(labelled, backend)), backend, FrameRows::judge);
  }

  private static void requireLabelType(DataType type) {
    if (!(type instanceof NumericType)
        && !type.equals(DataTypes.StringType)
        && !type.equals(DataTypes.BooleanType)) {
      throw new IllegalArgumentException(
          "The label column must hold numbers, text or booleans, not " + type.simpleString() + ".");
    }
  }

  private static int judge(List<PartitionSummary> summaries) {
    if (summaries.stream().allMatch(part -> part.rows() == 0 || part.width() == 0)) {
      throw new IllegalArgumentException("The data set is empty: no row has a feature.");
    }
    Shards.requireOneWidth(summaries);
    return 0;
  }

  private record Packer(boolean labelled, Backend backend)
      implements FlatMapFunction<Iterator<Row>, Shard> {
    @Override
    public Iterator<Shard> call(Iterator<Row> rows) {
      return List.of(ShardBuilder.pack(backend, new Partition(labelled, rows)::addTo)).iterator();
    }
  }

  private static final class Partition {
    private final boolean labelled;
    private final Iterator<Row> rows;
    private int[] everyColumn = new int[0];
    private boolean dense;
    private int number;

    Partition(boolean labelled, Iterator<Row> rows) {
      this.labelled = labelled;
      this.rows = rows;
    }

    void addTo(ShardBuilder builder) {
      List<Row> first = new ArrayList<>();
      long surplus = 0;
      while (first.size() < LOOK_AHEAD && rows.hasNext()) {
        Row row = rows.next();
        first.add(row);
        surplus += row.get(0) instanceof Vector v ? 2L * v.numNonzeros() - v.size() : 0;
      }
      dense = surplus >= 0;
      first.forEach(row -> add(row, builder));
      rows.forEachRemaining(row -> add(row, builder));
    }

    private void add(Row row, ShardBuilder builder) {
      number++;
      if (row.anyNull()) {
        throw fault("has null for its " + (row.isNullAt(0) ? FEATURES : LABEL));
      }
      Vector given = row.getAs(0);
      builder.expect(given.size(), dense);
      if (dense) {
        if (everyColumn.length == 0) {
          everyColumn = IntStream.range(0, given.size()).toArray();
        }
        builder.add(everyColumn, finite(given.toArray()), given.size());
      } else {
        SparseVector sparse = given instanceof SparseVector same ? same : sparse(given);
        builder.add(sparse.indices(), finite(sparse.values()), sparse.indices().length);
      }
      if (labelled) {
        label(row.get(1), builder);
      }
    }

    private SparseVector sparse(Vector given) {
      finite(given.toArray());
      return given.toSparse();
    }

    private double[] finite(double[] values) {
      for (double value : values) {
        if (!Double.isFinite(value)) {
          throw fault("has " + value + " among its features");
        }
      }
      return values;
    }

    private void label(Object label, ShardBuilder builder) {
      if (!(label instanceof Number value)) {
        builder.label(label.toString());
      } else if (Double.isFinite(value.doubleValue())) {
        builder.label(value.doubleValue());
      } else {
        throw fault("has " + value + " for its label");
      }
    }

    private IllegalArgumentException fault(String what) {
      return new IllegalArgumentException(
          "Row " + number + " of partition " + TaskContext.getPartitionId() + " " + what + ".");
    }
  }
}
