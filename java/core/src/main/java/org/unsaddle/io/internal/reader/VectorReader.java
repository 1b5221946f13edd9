package org.unsaddle.io.internal.reader;

import java.io.IOException;
import org.unsaddle.data.Rows;
import org.unsaddle.io.Format;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.array.ArrayReader;
import org.unsaddle.linalg.Backend;

/** Reads all the numbers of a file into one array, row by row. */
public final class VectorReader {
  private VectorReader() {}

  /** Reads a source in the format that it shows. */
  public static double[] read(Source source) throws IOException {
    return read(source, FormatDetector.detect(source));
  }

  static double[] read(Source source, Format format) throws IOException {
    if (format == Format.NPY || format == Format.IDX) {
      return ArrayReader.open(source, format).readFlat();
    }
    ReadSettings settings = source.settings();
    settings.labelUse = LabelUse.NONE;
    settings.numbersOnly = true;
    settings.target = null;
    settings.backend = Backend.JAVA;
    try (Rows rows = RowsReader.read(source, format).rows()) {
      double[] flat = MemoryCheck.newVector(source, (long) rows.rows() * rows.columns());
      // Each row is copied out on its way.
      MemoryCheck.requireHeap(source, 2.0 * Double.BYTES * rows.columns(), "one of its rows");
      for (int i = 0; i < rows.rows(); i++) {
        System.arraycopy(rows.row(i), 0, flat, i * rows.columns(), rows.columns());
      }
      return flat;
    }
  }
}
