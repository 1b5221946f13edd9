package org.unsaddle.io.internal;

import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.rows.RowBuilder;

/** Stores a source's dense rows, within the limits on rows and memory. */
public final class DenseSink implements AutoCloseable {
  private final Source source;
  private final RowBuilder builder;
  private final MemoryCheck memory;

  /** A sink for an unknown number of rows. */
  public DenseSink(Source source, int columns) {
    this.source = source;
    requireWidth(source, columns);
    builder = RowBuilder.dense(source.settings().backend, columns);
    memory = MemoryCheck.ofStorage(source);
  }

  /** Refuses a source whose rows cannot be stored even at so many bytes for each value. */
  public static void requireRoom(Source source, int rows, int columns, int bytes) {
    String what = "its " + Words.number(rows) + " x " + Words.count(columns, "value");
    MemoryCheck.requireStorage(source, (double) rows * columns * bytes, what);
    requireWidth(source, columns);
  }

  private static void requireWidth(Source source, int columns) {
    if (columns > Limits.DENSE_COLUMNS) {
      throw source.error(
          "its dense rows have "
              + Words.count(columns, "column")
              + ", and the limit is "
              + Words.number(Limits.DENSE_COLUMNS));
    }
  }

  /** Stores a row. */
  public void add(double[] row) {
    source.requireRoomForRow(builder.rows());
    builder.add(row);
    memory.grewTo(builder.storedBytes());
  }

  /** The rows. */
  public Rows build() {
    return RowsAccess.rows(builder.build());
  }

  @Override
  public void close() {
    builder.close();
  }
}
