package org.unsaddle.io.internal;

import java.io.IOException;
import org.unsaddle.data.Rows;
import org.unsaddle.io.Format;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.internal.array.ArrayReader;
import org.unsaddle.linalg.Backend;

/** Reads all the numbers of a file into one array, row by row. */
public final class VectorReader {
  private VectorReader() {}

  /** Reads a source in the format that it shows. */
  public static double[] read(Source source) throws IOException {
    return read(source, source.format());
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
    try (Rows rows = DatasetReader.readRows(source, format).rows()) {
      double[] flat = allocate(source, (long) rows.rows() * rows.columns());
      // Each row is copied out on its way.
      MemoryCheck.requireHeap(source, 2.0 * Double.BYTES * rows.columns(), "one of its rows");
      for (int i = 0; i < rows.rows(); i++) {
        System.arraycopy(rows.row(i), 0, flat, i * rows.columns(), rows.columns());
      }
      return flat;
    }
  }

  /** An array for a source's numbers, if there is room for one. */
  public static double[] allocate(Source source, long length) {
    if (length > Limits.COLUMNS) {
      throw source.error(
          "it holds "
              + Words.count(length, "number")
              + ", and the limit for a vector is "
              + Words.number(Limits.COLUMNS));
    }
    // One array has to fit in one generation of the heap, so ask for twice its size.
    MemoryCheck.requireHeap(
        source, 2.0 * Double.BYTES * length, "its " + Words.count(length, "number"));
    return new double[(int) length];
  }
}
