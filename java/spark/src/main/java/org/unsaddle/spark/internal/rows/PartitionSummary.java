package org.unsaddle.spark.internal.rows;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the driver learns of one partition.
 *
 * @param entries the stored entries
 * @param squaredLengths the sum over sparse rows of their entries squared: the work of a Hessian
 * @param width one more than the largest index as written, or the length of the rows if stated
 * @param hasIndexZero whether index 0 occurs
 * @param fingerprint the sum of the rows' hashes, which no order or split of the rows changes
 * @param classes the distinct labels as first spelt, or only a few if there are many
 * @param hasManyLabels whether there are more than {@link #MOST_CLASSES}
 * @param layouts what the reader learnt from each file other than LIBSVM, as JSON
 * @param fault why reading ended early
 */
@DefaultSerializer(JavaSerializer.class)
public record PartitionSummary(
    int rows,
    long entries,
    double squaredLengths,
    long bytes,
    int width,
    boolean hasIndexZero,
    long fingerprint,
    List<String> classes,
    boolean hasManyLabels,
    List<String> layouts,
    List<String> warnings,
    @Nullable Fault fault)
    implements Serializable {
  /** With more distinct labels than this, they are measurements and not classes. */
  public static final int MOST_CLASSES = 1024;
}
