package org.unsaddle.io.internal.reader;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.DenseSink;
import org.unsaddle.io.internal.DiskSink;
import org.unsaddle.io.internal.InPlace;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.Scaling;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.SparseSink;
import org.unsaddle.io.internal.Spool;
import org.unsaddle.io.internal.Words;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/** Learns a {@link Scaling} from a source's rows, and applies one to them. */
final class Standardizer {
  private final Source source;
  private final double[] centres;
  private final double[] scales;

  Standardizer(Source source, Scaling scaling) {
    this.source = source;
    centres = scaling.centres();
    scales = scaling.scales();
  }

  static Scaling learn(Source source, Rows rows) {
    MemoryCheck.requireHeap(
        source,
        36.0 * rows.columns(),
        "standardising its " + Words.count(rows.columns(), "column"));
    RowMatrix matrix = RowsAccess.matrix(rows);
    ColumnMoments moments = new ColumnMoments(matrix);
    return Scaling.of(
        moments.means(), moments.deviations(), rows.rows(), matrix.entries(), source::warn);
  }

  /** Returns standardised rows. It closes the given ones first, so memory never holds both. */
  Rows replace(Rows rows) throws IOException {
    if (RowsAccess.matrix(rows).isInPlace()) {
      try (rows) {
        return fromFile(RowsAccess.matrix(rows));
      }
    }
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
      return dense ? buildDense(spool, count, sparse) : buildSparse(spool, count);
    }
  }

  private Rows fromFile(RowMatrix matrix) {
    RowReader reader = new RowReader(matrix);
    ObjIntConsumer<double[]> filler =
        (row, i) -> {
          reader.readDense(i, row);
          for (int j = 0; j < row.length; j++) {
            row[j] = apply(row[j], j);
          }
        };
    if (!InPlace.fitsInMemory(source, 8.0 * matrix.entries())) {
      return DiskSink.rows(source, matrix.rows(), scales.length, filler);
    }
    double[] row = new double[scales.length];
    try (DenseSink sink = new DenseSink(source, row.length)) {
      for (int i = 0; i < matrix.rows(); i++) {
        filler.accept(row, i);
        sink.add(row);
      }
      return sink.build();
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

  private Rows buildDense(Spool spool, int count, boolean indexed) throws IOException {
    double[] row = new double[scales.length];
    try (DenseSink sink = new DenseSink(source, row.length)) {
      for (int i = 0; i < count; i++) {
        Arrays.fill(row, 0);
        int entries = (int) spool.next();
        for (int k = 0; k < entries; k++) {
          row[indexed ? (int) spool.next() : k] = spool.next();
        }
        for (int j = 0; j < row.length; j++) {
          row[j] = apply(row[j], j);
        }
        sink.add(row);
      }
      return sink.build();
    }
  }

  private Rows buildSparse(Spool spool, int count) throws IOException {
    SparseRow row = new SparseRow();
    try (SparseSink sink = new SparseSink(source)) {
      for (int i = 0; i < count; i++) {
        row.clear();
        for (int entries = (int) spool.next(); entries > 0; entries--) {
          int column = (int) spool.next();
          row.add(column, apply(spool.next(), column));
        }
        sink.add(row);
      }
      return sink.build(scales.length, 0);
    }
  }

  private double apply(double value, int column) {
    double scaled = (value - (centres.length == 0 ? 0 : centres[column])) / scales[column];
    if (!Double.isFinite(scaled)) {
      throw source.error("column " + (column + 1) + " overflows when it is standardised");
    }
    return scaled;
  }
}
