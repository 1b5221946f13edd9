package org.unsaddle.io.internal;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;

/**
 * What a reader found in a file.
 *
 * @param dropped the file's rows that were left out for their missing values
 */
public record Loaded(Rows rows, @Nullable Labels labels, RowLayout layout, BitSet dropped) {
  /** A plain matrix. */
  public static Loaded of(Rows rows) {
    return new Loaded(rows, null, RowLayout.of(rows.columns()), new BitSet());
  }

  /** The rows and labels together. */
  public Dataset dataset() {
    return labels == null ? Dataset.of(rows) : Dataset.of(rows, labels);
  }
}
