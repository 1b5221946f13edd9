package org.unsaddle.io.internal.reader;

import java.io.IOException;
import org.unsaddle.data.Labels;
import org.unsaddle.io.Format;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;
import org.unsaddle.io.internal.array.ArrayReader;
import org.unsaddle.io.internal.table.LabelTable;

/** Reads a file of labels. */
public final class LabelsReader {
  private LabelsReader() {}

  /** Reads one label for each of so many rows. */
  public static Labels read(Source source, int rows) throws IOException {
    Format format = FormatDetector.detect(source);
    Labels labels =
        switch (format) {
          case IDX, NPY -> ArrayReader.open(source, format).readLabels();
          case CSV, TSV, RATINGS -> LabelTable.read(source, rows);
          case MTX -> MemoryCheck.newLabels(source, VectorReader.read(source, format));
          case LIBSVM -> throw source.error("this is a LIBSVM file, not a list of labels");
        };
    if (labels.size() != rows) {
      throw source.error(
          "it holds "
              + Words.count(labels.size(), "label")
              + ", but the data has "
              + Words.count(rows, "row"));
    }
    return labels;
  }
}
