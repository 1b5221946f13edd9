package org.unsaddle.io.internal;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.Format;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.linalg.Backend;

/** The values behind {@link org.unsaddle.io.ReadOptions}. Null means: tell it from the content. */
public final class ReadSettings implements Cloneable {
  public @Nullable Format format;
  public @Nullable Path labels;
  public @Nullable String target;
  public LabelUse labelUse = LabelUse.REQUIRED;
  public boolean standardize;
  public @Nullable Missing missing;
  public @Nullable Charset encoding;
  public @Nullable String separator;
  public @Nullable Character decimal;
  public @Nullable DateOrder dateOrder;
  public @Nullable Boolean header;
  public int skipLines;
  public @Nullable Integer indexBase;
  public List<String> textColumns = List.of();
  public List<String> ignoredColumns = List.of();
  public List<String> ratingColumns = List.of();
  public @Nullable RowLayout layout;
  public Backend backend = Backend.AUTO;
  public int threads;
  public Consumer<String> warnings = ReadSettings::log;
  public DoubleConsumer progress = fraction -> {};

  /** Whether text is an error, as in a matrix, rather than something to one-hot encode. */
  public boolean numbersOnly;

  /**
   * Whether the model needs labels that are numbers, so that dates count as such and text fails.
   */
  public boolean numericLabels;

  /**
   * The version of the defaults, which a stored model or checkpoint keeps. In version 1 dates are
   * text, single quotes are part of a cell, and a row of years is data.
   */
  public int defaults = 2;

  /** Whether a table is read by version 1 of the defaults. */
  public boolean hasFirstDefaults() {
    TableLayout trained = trainedTable();
    return (trained == null ? defaults : trained.defaults()) == 1;
  }

  /** The columns of the training file, if there was one and it was a table. */
  public @Nullable TableLayout trainedTable() {
    return layout == null ? null : layout.table();
  }

  /** A copy to change. */
  public ReadSettings copy() {
    try {
      return (ReadSettings) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Whether the labels are to come from the data file itself. */
  public boolean wantsOwnLabels() {
    return labelUse != LabelUse.NONE && labels == null;
  }

  /** Whether it is an error for a row of the data file to have no label. */
  public boolean needsOwnLabels() {
    return labelUse == LabelUse.REQUIRED && labels == null;
  }

  private static void log(String warning) {
    System.getLogger("org.unsaddle").log(System.Logger.Level.WARNING, warning);
  }
}
