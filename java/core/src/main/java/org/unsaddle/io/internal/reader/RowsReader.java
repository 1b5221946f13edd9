package org.unsaddle.io.internal.reader;

import java.io.IOException;
import org.unsaddle.io.Format;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.array.ArrayReader;
import org.unsaddle.io.internal.libsvm.LibsvmReader;
import org.unsaddle.io.internal.market.MarketReader;
import org.unsaddle.io.internal.table.TableReader;

/** The reader of rows for each format. */
final class RowsReader {
  private RowsReader() {}

  static Loaded read(Source source, Format format) throws IOException {
    return switch (format) {
      case LIBSVM -> LibsvmReader.read(source);
      case IDX, NPY -> Loaded.of(ArrayReader.open(source, format).readRows());
      case MTX -> Loaded.of(MarketReader.read(source));
      case CSV, TSV, RATINGS -> TableReader.read(source);
    };
  }
}
