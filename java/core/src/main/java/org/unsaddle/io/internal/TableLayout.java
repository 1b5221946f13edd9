package org.unsaddle.io.internal;

import java.util.List;
import org.unsaddle.io.Missing;

/** The columns of a training table, and what was done about its missing values. */
public record TableLayout(boolean header, Missing missing, List<Column> columns) {
  /** The width of the rows once text is one-hot encoded. */
  public long width() {
    return columns.stream().mapToLong(Column::width).sum();
  }
}
