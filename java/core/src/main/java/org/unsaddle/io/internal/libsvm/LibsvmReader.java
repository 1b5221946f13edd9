package org.unsaddle.io.internal.libsvm;

import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.SparseSink;
import org.unsaddle.io.internal.Words;

/** Reads a LIBSVM file into sparse rows. */
public final class LibsvmReader {

  private final Source source;
  private final ReadSettings settings;
  private final boolean decimalComma;
  private final Labels.Builder labels = Labels.builder();

  /** The base, if it is known before the file is read. */
  private final @Nullable Integer base;

  private final int width;
  private long firstNumberLine;
  private long firstWordLine;
  private String firstWord = "";
  private boolean labelled;
  private boolean hasIndexZero;
  private int largestIndex = -1;
  private long extras;

  private LibsvmReader(Source source) {
    this.source = source;
    settings = source.settings();
    decimalComma = Character.valueOf(',').equals(settings.decimal);
    labelled = settings.wantsOwnLabels();
    RowLayout trained = settings.layout;
    base = settings.indexBase != null || trained == null ? settings.indexBase : trained.indexBase();
    width = trained == null ? Limits.COLUMNS + 1 : trained.columns();
  }

  /** Reads a source. */
  public static Loaded read(Source source) throws IOException {
    try (SparseSink sink = new SparseSink(source)) {
      return new LibsvmReader(source).readInto(sink);
    }
  }

  private Loaded readInto(SparseSink sink) throws IOException {
    try (ParallelParser parser = new ParallelParser(source, decimalComma ? ',' : '.')) {
      parser.forEachRow(
          (line, label, row) -> {
            addLabel(line, label);
            trim(line, row);
            sink.add(row);
          });
    }
    if (sink.rows() == 0) {
      throw source.error("the file has no rows");
    }
    if (firstWordLine > 0 && firstNumberLine > 0) {
      throw source.error(
          firstWordLine,
          "the label "
              + Words.quote(firstWord)
              + " is not a finite number, as that of line "
              + firstNumberLine
              + " is"
              + (firstWordLine < firstNumberLine ? "; --skip-lines passes over a title" : ""));
    }
    return finish(sink);
  }

  private Loaded finish(SparseSink sink) {
    int first = base != null ? base : hasIndexZero ? 0 : 1;
    int columns = settings.layout == null ? largestIndex + 1 - first : width;
    if (columns <= 0) {
      throw source.error(
          "no row has a feature (index:value); if this is a table, give --format csv");
    }
    if (columns > Limits.COLUMNS || (base == null && largestIndex - first >= columns)) {
      throw source.error(
          "feature index "
              + largestIndex
              + " is past the last of "
              + Words.count(Math.min(columns, Limits.COLUMNS), "column")
              + "; --index-base says which is the first");
    }
    if (extras > 0) {
      source.warn(
          "ignored "
              + Words.count(extras, "entry")
              + " of features that the training file did not have"
              + " (its indices ran from "
              + first
              + " to "
              + (first + width - 1)
              + ")"
              + (hasIndexZero && first == 1
                  ? "; if both start at 0, train with --index-base 0"
                  : ""));
    }
    Rows rows = sink.build(columns, base == null ? first : 0);
    RowLayout layout = new RowLayout(columns, first, null, null);
    return new Loaded(rows, labelled ? labels.build() : null, layout, new BitSet());
  }

  private void addLabel(long line, String written) {
    String label = decimalComma ? written.replace(',', '.') : written;
    boolean isList = label.indexOf(',') >= 0 || label.indexOf(';') >= 0;
    if (isList && settings.needsOwnLabels()) {
      throw source.error(
          line,
          Words.quote(label)
              + " is not one label: multi-label files are not supported,"
              + " a CSV file needs --format csv, and decimal commas need --decimal comma");
    }
    if (label.isEmpty() && settings.needsOwnLabels()) {
      throw source.error(line, "the row has no label before its first index:value");
    }
    labelled &= !label.isEmpty() && !isList;
    if (!labelled) {
      return;
    }
    labels.add(label);
    if (labels.isNumeric() || Double.isFinite(DecimalParser.parse(label))) {
      firstNumberLine = firstNumberLine == 0 ? line : firstNumberLine;
    } else if (firstWordLine == 0) {
      firstWordLine = line;
      firstWord = label;
    }
  }

  /** Drops features that the training file lacked, and counts from 0 if the base is known. */
  private void trim(long line, SparseRow row) {
    if (row.size() == 0) {
      return;
    }
    int[] indices = row.indices();
    hasIndexZero |= indices[0] == 0;
    int shift = base == null ? 0 : base;
    if (base == null && settings.layout == null) {
      largestIndex = Math.max(largestIndex, indices[row.size() - 1]);
      return;
    }
    if (indices[0] < shift && settings.indexBase != null) {
      throw source.error(line, "feature index 0 occurs, but --index-base is 1");
    }
    double[] values = row.values();
    int end = base == null ? width + 1 : width;
    int kept = 0;
    for (int k = 0; k < row.size(); k++) {
      int column = indices[k] - shift;
      if (column >= 0 && column < end) {
        indices[kept] = column;
        values[kept++] = values[k];
      }
    }
    extras += row.size() - kept;
    row.resize(kept);
    largestIndex = kept == 0 ? largestIndex : Math.max(largestIndex, indices[kept - 1] + shift);
  }
}
