package org.unsaddle.spark.internal.rows;

import java.io.Serializable;
import java.util.List;

/**
 * The sizes of a whole data set.
 *
 * @param base the index, as written, of the first column
 * @param entries the stored entries
 * @param squaredLengths the sum over sparse rows of their entries squared; 0 if all are dense
 * @param fingerprint a hash of the content, whatever the partitions
 */
public record Census(
    long rows,
    int columns,
    int base,
    int partitions,
    long entries,
    double squaredLengths,
    long fingerprint)
    implements Serializable {
  static Census of(List<Survey> surveys, int base) {
    return new Census(
        surveys.stream().mapToLong(Survey::rows).sum(),
        surveys.stream().mapToInt(Survey::width).max().orElse(0) - base,
        base,
        surveys.size(),
        surveys.stream().mapToLong(Survey::entries).sum(),
        surveys.stream().mapToDouble(Survey::squaredLengths).sum(),
        surveys.stream().mapToLong(Survey::fingerprint).sum());
  }

  /** Whether any rows are stored by their non-zeros. */
  public boolean isSparse() {
    return squaredLengths > 0 || entries == 0;
  }
}
