package org.unsaddle.io.internal;

import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.linalg.internal.rows.RowBuilder;

/** Stores a source's sparse rows, within the limits on rows and memory. */
public final class SparseSink implements AutoCloseable {
  private final Source source;
  private final RowBuilder builder;
  private final MemoryCheck memory;

  /** An empty sink. */
  public SparseSink(Source source) {
    this.source = source;
    builder = RowBuilder.sparse(source.settings().backend);
    memory = MemoryCheck.ofStorage(source);
  }

  /** Stores a row whose indices ascend. */
  public void add(SparseRow row) {
    source.requireRoomForRow(builder.rows());
    builder.add(row.indices(), row.values(), 0, row.size());
    memory.grewTo(builder.storedBytes());
  }

  /** The number of rows so far. */
  public int rows() {
    return builder.rows();
  }

  /** The rows, with every index lowered by the base. */
  public Rows build(int columns, int base) {
    return RowsAccess.rows(builder.build(columns, base));
  }

  @Override
  public void close() {
    builder.close();
  }
}
