package org.unsaddle.spark.internal.rows;

import java.util.stream.IntStream;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.unsaddle.data.Labels;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * Packs a partition again, standardised.
 *
 * @param scaling the centres, of which there are none if sparse rows stay so, and the scales
 */
record Rescale(Broadcast<double[][]> scaling, DataSizes sizes, Backend backend)
    implements Function<Shard, Shard> {
  @Override
  public Shard call(Shard raw) {
    return ShardBuilder.pack(backend, builder -> copy(raw, builder));
  }

  private void copy(Shard raw, ShardBuilder builder) {
    if (raw.summary().rows() == 0) {
      return;
    }
    double[] centres = scaling.value()[0];
    double[] scales = scaling.value()[1];
    boolean centred = centres.length > 0;
    RowMatrix rows = raw.rows(sizes.columns(), sizes.base());
    Labels labels = raw.labels();
    builder.expect(scales.length, centred || !rows.isSparse());
    RowReader reader = new RowReader(rows);
    int[] all = IntStream.range(0, centred ? scales.length : 0).toArray();
    double[] values = new double[scales.length];
    for (int i = 0; i < rows.rows(); i++) {
      if (centred) {
        reader.readDense(i, values);
        for (int j = 0; j < values.length; j++) {
          values[j] = (values[j] - centres[j]) / scales[j];
        }
        builder.add(all, values, values.length);
      } else {
        int count = reader.read(i);
        for (int k = 0; k < count; k++) {
          values[k] = reader.values()[k] / scales[reader.columns()[k]];
        }
        builder.add(reader.columns(), values, count);
      }
      if (labels.size() > 0) {
        builder.label(labels.text(i));
      }
    }
  }
}
