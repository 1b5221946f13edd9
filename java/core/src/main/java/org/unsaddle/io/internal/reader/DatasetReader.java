package org.unsaddle.io.internal.reader;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.io.Format;
import org.unsaddle.io.InputException;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Scaling;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/** Reads rows in any format, finds their labels, and standardises them. */
public final class DatasetReader {
  private DatasetReader() {}

  /** Reads a source as its settings say. */
  public static Loaded read(Source source) throws IOException {
    Format format = FormatDetector.detect(source);
    checkOptions(source, format);
    Loaded loaded = RowsReader.read(source, format);
    boolean done = false;
    try {
      Loaded whole = complete(source, loaded);
      done = true;
      return whole;
    } finally {
      if (!done) {
        loaded.rows().close();
      }
    }
  }

  private static void checkOptions(Source source, Format format) {
    ReadSettings settings = source.settings();
    if (format.isTable()) {
      return;
    }
    if (format != Format.LIBSVM && settings.needsOwnLabels()) {
      String flag = settings.layout == null ? "--labels" : "--test-labels";
      throw source.error(
          "a file in "
              + format.label()
              + " format holds no labels; give them with "
              + flag
              + " FILE");
    }
    boolean namesColumns =
        (settings.target != null && settings.labels == null)
            || !settings.textColumns.isEmpty()
            || !settings.ignoredColumns.isEmpty();
    if (namesColumns && settings.layout == null) {
      throw source.error(
          "--target, --text-columns and --ignore-columns are for tables, and this file is in "
              + format.label()
              + " format");
    }
    TableLayout trained = settings.trainedTable();
    if (trained != null
        && (format == Format.LIBSVM
            || trained.columns().stream()
                .anyMatch(
                    column ->
                        column.role() == Column.Role.TEXT || column.role() == Column.Role.DATE))) {
      source.warn(
          "the model was trained on a table, and this file is in "
              + format.label()
              + " format; its features are taken by position for the "
              + Words.count(trained.width(), "column")
              + " that the table was encoded as");
    }
  }

  private static Loaded complete(Source source, Loaded loaded) throws IOException {
    ReadSettings settings = source.settings();
    Rows rows = loaded.rows();
    RowLayout layout = settings.layout == null ? loaded.layout() : settings.layout;
    if (rows.columns() != layout.columns()) {
      throw source.error(
          "its rows have "
              + Words.count(rows.columns(), "column")
              + ", and those of the training file had "
              + Words.number(layout.columns()));
    }
    MemoryCheck.requireHeap(
        source,
        2.0 * Double.BYTES * rows.columns(),
        "a point and a gradient for its " + Words.count(rows.columns(), "column"));
    Labels labels = labels(source, loaded);
    if (labels != null && settings.numericLabels && !labels.isNumeric()) {
      requireNumbers(source, labels);
    }
    if (settings.layout == null && settings.standardize) {
      layout = layout.withScaling(Standardizer.learn(source, rows));
    }
    Scaling scaling = layout.scaling();
    if (scaling != null) {
      rows = new Standardizer(source, scaling).replace(rows);
    }
    return new Loaded(rows, labels, layout, loaded.dropped());
  }

  private static void requireNumbers(Source source, Labels labels) {
    try {
      labels.values();
    } catch (IllegalArgumentException text) {
      Path file = source.settings().labels;
      String reason = text.getMessage() + " For labels that are text, use classify.";
      throw file == null
          ? source.error(reason)
          : new InputException(file.toString(), 0, reason, text);
    }
  }

  private static @Nullable Labels labels(Source source, Loaded loaded) {
    ReadSettings settings = source.settings();
    if (settings.labels == null || settings.labelUse == LabelUse.NONE) {
      return loaded.labels();
    }
    ReadSettings forLabels = new ReadSettings();
    forLabels.target = settings.target;
    forLabels.encoding = settings.encoding;
    forLabels.decimal = settings.decimal;
    forLabels.dateOrder = settings.dateOrder;
    forLabels.numericLabels = settings.numericLabels;
    forLabels.defaults = settings.defaults;
    forLabels.warnings = settings.warnings;
    int rows = loaded.rows().rows() + loaded.dropped().cardinality();
    Labels all = Source.read(settings.labels, forLabels, file -> LabelsReader.read(file, rows));
    if (loaded.dropped().isEmpty()) {
      return all;
    }
    Labels.Builder kept = Labels.builder();
    for (int i = 0; i < rows; i++) {
      if (!loaded.dropped().get(i)) {
        kept.add(all.text(i));
      }
    }
    return kept.build();
  }
}
