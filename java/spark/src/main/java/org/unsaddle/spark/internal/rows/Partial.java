package org.unsaddle.spark.internal.rows;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Vectors;

/**
 * The sum over some partitions.
 *
 * @param values none if there was nothing to sum
 * @param fingerprint of the rows behind it
 * @param executors those that computed it, each with its back end
 */
@DefaultSerializer(JavaSerializer.class)
record Partial(double[] values, long fingerprint, TreeMap<String, Backend> executors)
    implements Serializable {
  /** Adds the parts in the order given, and may overwrite them. */
  static Partial sum(Iterator<Partial> parts) {
    double[] values = new double[0];
    long fingerprint = 0;
    TreeMap<String, Backend> executors = new TreeMap<>();
    while (parts.hasNext()) {
      Partial part = parts.next();
      if (values.length == 0) {
        values = part.values;
      } else if (part.values.length > 0) {
        Vectors.axpy(1, part.values, values);
      }
      fingerprint += part.fingerprint;
      executors.putAll(part.executors);
    }
    return new Partial(values, fingerprint, executors);
  }
}
