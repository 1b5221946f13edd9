package org.unsaddle.io.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.Missing;

/**
 * The columns of a training table, and how it was read.
 *
 * @param dateOrder the order of day and month, if it was given or the dates showed it
 * @param defaults the {@linkplain ReadSettings#defaults version of the defaults}
 */
public record TableLayout(
    boolean header,
    Missing missing,
    List<Column> columns,
    @Nullable DateOrder dateOrder,
    int defaults) {
  /** The width of the rows once text is one-hot encoded. */
  public long width() {
    return columns.stream().mapToLong(Column::width).sum();
  }
}
