package org.unsaddle.io.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * Standardises columns: (value - centre) / scale.
 *
 * @param centres the means, or none if sparse rows are to stay sparse
 * @param scales the standard deviations with divisor n; 1 for a constant column
 */
public record Scaling(double[] centres, double[] scales) {
  /** Sparse rows are centred, and so made dense, if they then take at most this many bytes... */
  private static final long DENSE_ALLOWANCE = 128L << 20;

  /** ...or if at least this share of their entries is stored anyway. */
  private static final double NEARLY_DENSE = 1.0 / 3;

  static Scaling learn(Source source, Rows rows) {
    MemoryCheck.requireHeap(
        source,
        36.0 * rows.columns(),
        "standardising its " + Words.count(rows.columns(), "column"));
    RowMatrix matrix = RowsAccess.matrix(rows);
    ColumnMoments moments = new ColumnMoments(matrix);
    return of(moments.means(), moments.deviations(), rows.rows(), matrix.entries(), source::warn);
  }

  /** The scaling for rows with these moments and so many stored entries: centred if affordable. */
  public static Scaling of(
      double[] means, double[] deviations, long rows, long entries, Consumer<String> warnings) {
    double cells = (double) rows * means.length;
    if (Double.BYTES * cells <= DENSE_ALLOWANCE || entries >= NEARLY_DENSE * cells) {
      return new Scaling(means, deviations);
    }
    warnings.accept(
        "the columns are scaled but not centred, as dense rows would take "
            + Words.bytes(Double.BYTES * cells)
            + "; an intercept makes up for that");
    return new Scaling(new double[0], deviations);
  }

  boolean suits(int columns) {
    return scales.length == columns
        && (centres.length == 0 || centres.length == columns)
        && Arrays.stream(centres).allMatch(Double::isFinite)
        && Arrays.stream(scales).allMatch(scale -> scale > 0 && Double.isFinite(scale));
  }

  /** Returns standardised rows. It closes the given ones first, so memory never holds both. */
  Rows replace(Source source, Rows rows) throws IOException {
    int count = rows.rows();
    boolean dense = centres.length > 0 || !rows.isSparse();
    if (dense) {
      String what = "its " + Words.count(count, "standardised row");
      MemoryCheck.requireStorage(source, 8.0 * count * scales.length - rows.storedBytes(), what);
    }
    try (Spool spool = new Spool(source)) {
      boolean sparse = rows.isSparse();
      spool(rows, spool);
      rows.close();
      return dense ? buildDense(source, spool, count, sparse) : buildSparse(source, spool, count);
    }
  }

  private static void spool(Rows rows, Spool spool) {
    RowReader reader = new RowReader(RowsAccess.matrix(rows));
    boolean sparse = rows.isSparse();
    for (int i = 0; i < rows.rows(); i++) {
      int entries = reader.read(i);
      spool.add(entries);
      for (int k = 0; k < entries; k++) {
        if (sparse) {
          spool.add(reader.columns()[k]);
        }
        spool.add(reader.values()[k]);
      }
    }
    spool.finish();
  }

  private Rows buildDense(Source source, Spool spool, int count, boolean indexed)
      throws IOException {
    double[] row = new double[scales.length];
    try (DenseSink sink = new DenseSink(source, row.length)) {
      for (int i = 0; i < count; i++) {
        Arrays.fill(row, 0);
        int entries = (int) spool.next();
        for (int k = 0; k < entries; k++) {
          row[indexed ? (int) spool.next() : k] = spool.next();
        }
        for (int j = 0; j < row.length; j++) {
          row[j] = apply(source, row[j], j);
        }
        sink.add(row);
      }
      return sink.build();
    }
  }

  private Rows buildSparse(Source source, Spool spool, int count) throws IOException {
    SparseRow row = new SparseRow();
    try (SparseSink sink = new SparseSink(source)) {
      for (int i = 0; i < count; i++) {
        row.clear();
        for (int entries = (int) spool.next(); entries > 0; entries--) {
          int column = (int) spool.next();
          row.add(column, apply(source, spool.next(), column));
        }
        sink.add(row);
      }
      return sink.build(scales.length, 0);
    }
  }

  private double apply(Source source, double value, int column) {
    double scaled = (value - (centres.length == 0 ? 0 : centres[column])) / scales[column];
    if (!Double.isFinite(scaled)) {
      throw source.error("column " + (column + 1) + " overflows when it is standardised");
    }
    return scaled;
  }
}
