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
public record DataSizes(
    long rows,
    int columns,
    int base,
    int partitions,
    long entries,
    double squaredLengths,
    long fingerprint)
    implements Serializable {
  static DataSizes of(List<PartitionSummary> summaries, int base) {
    return new DataSizes(
        summaries.stream().mapToLong(PartitionSummary::rows).sum(),
        summaries.stream().mapToInt(PartitionSummary::width).max().orElse(0) - base,
        base,
        summaries.size(),
        summaries.stream().mapToLong(PartitionSummary::entries).sum(),
        summaries.stream().mapToDouble(PartitionSummary::squaredLengths).sum(),
        summaries.stream().mapToLong(PartitionSummary::fingerprint).sum());
  }

  /** Whether any rows are stored by their non-zeros. */
  public boolean isSparse() {
    return squaredLengths > 0 || entries == 0;
  }
}
