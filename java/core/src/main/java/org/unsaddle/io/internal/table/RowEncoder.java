package org.unsaddle.io.internal.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.DenseSink;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.SparseSink;
import org.unsaddle.io.internal.Words;

/** Fills the gaps in a table's rows, one-hot encodes their text, and stores them. */
final class RowEncoder implements AutoCloseable {
  /** Rows are stored sparse if encoding makes them this many times wider. */
  private static final int SPARSE_GROWTH = 4;

  private final Column[] features;
  private final boolean fillsWithMean;
  private final int width;
  private final SparseRow entries = new SparseRow();
  private final double[] row;
  private final @Nullable DenseSink dense;
  private final SparseSink sparse;

  RowEncoder(Source source, List<Column> features, boolean fillsWithMean) {
    this.features = features.toArray(new Column[0]);
    this.fillsWithMean = fillsWithMean;
    long total = features.stream().mapToLong(Column::width).sum();
    if (total > Limits.COLUMNS) {
      throw source.error(
          "its text columns expand past the limit of " + Words.count(Limits.COLUMNS, "column"));
    }
    width = (int) total;
    dense = width > SPARSE_GROWTH * features.size() ? null : new DenseSink(source, width);
    row = new double[dense == null ? 0 : width];
    sparse = new SparseSink(source);
  }

  /**
   * Stores a row.
   *
   * @param cells for each feature a number, a level's position (-1 if unknown), or NaN if missing
   */
  void add(double[] cells) {
    entries.clear();
    int offset = 0;
    for (int k = 0; k < cells.length; k++) {
      Column column = features[k];
      double cell = fillsWithMean && Double.isNaN(cells[k]) ? column.fill() : cells[k];
      if (column.role() == Column.Role.TEXT) {
        if (cell >= 0) {
          entries.add(offset + (int) cell, 1);
        }
      } else if (!Double.isNaN(cell)) {
        entries.add(offset, cell);
      }
      offset += column.width();
    }
    if (dense == null) {
      sparse.add(entries);
    } else {
      entries.scatter(row);
      dense.add(row);
    }
  }

  Rows build() {
    return dense == null ? sparse.build(width, 0) : dense.build();
  }

  @Override
  public void close() {
    sparse.close();
    if (dense != null) {
      dense.close();
    }
  }
}
