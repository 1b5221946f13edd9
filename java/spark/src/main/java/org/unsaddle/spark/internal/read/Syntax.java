package org.unsaddle.spark.internal.read;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.Format;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.io.internal.DateOrder;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.linalg.Backend;

/** The reader's settings, in a form that can be sent to the executors. */
record Syntax(
    Format format,
    @Nullable String labels,
    @Nullable String target,
    LabelUse labelUse,
    @Nullable Missing missing,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable Character decimal,
    @Nullable DateOrder dateOrder,
    boolean numericLabels,
    int defaults,
    @Nullable Boolean header,
    int skipLines,
    @Nullable Integer indexBase,
    List<String> textColumns,
    List<String> ignoredColumns,
    Backend backend)
    implements Serializable {
  static Syntax of(ReadSettings settings, Format format) {
    return new Syntax(
        format,
        settings.labels == null ? null : settings.labels.toAbsolutePath().toString(),
        settings.target,
        settings.labelUse,
        settings.missing,
        settings.encoding == null ? null : settings.encoding.name(),
        settings.separator,
        settings.decimal,
        settings.dateOrder,
        settings.numericLabels,
        settings.defaults,
        settings.header,
        settings.skipLines,
        settings.indexBase,
        List.copyOf(settings.textColumns),
        List.copyOf(settings.ignoredColumns),
        settings.backend);
  }

  /** Whether files are parsed line by line, rather than loaded whole by the readers of fit. */
  boolean streams() {
    return format == Format.LIBSVM && labels == null && !Character.valueOf(',').equals(decimal);
  }

  ReadSettings settings(Consumer<String> warnings) {
    ReadSettings settings = new ReadSettings();
    settings.format = format;
    settings.labels = labels == null ? null : Path.of(labels);
    settings.target = target;
    settings.labelUse = labelUse;
    settings.missing = missing;
    settings.encoding = encoding == null ? null : Charset.forName(encoding);
    settings.separator = separator;
    settings.decimal = decimal;
    settings.dateOrder = dateOrder;
    settings.numericLabels = numericLabels;
    settings.defaults = defaults;
    settings.header = header;
    settings.skipLines = skipLines;
    settings.indexBase = indexBase;
    settings.textColumns = textColumns;
    settings.ignoredColumns = ignoredColumns;
    settings.backend = backend;
    settings.warnings = warnings;
    return settings;
  }
}
