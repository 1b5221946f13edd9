package org.unsaddle.io;

import org.unsaddle.io.internal.LayoutJson;
import org.unsaddle.io.internal.RowLayout;

/**
 * What was learnt from a training file: its width, index base, column names, one-hot levels, fills
 * and standardisation. Save it with the model, and pass it to {@link ReadOptions#withSchema} to
 * read other files in the same way. Immutable.
 */
public final class Schema {
  private final RowLayout layout;

  Schema(RowLayout layout) {
    this.layout = layout;
  }

  /**
   * Reads what {@link #toJson} wrote.
   *
   * @throws IllegalArgumentException if the text is damaged or from a later version
   */
  public static Schema fromJson(String json) {
    return new Schema(LayoutJson.read(json));
  }

  /** This schema as one versioned JSON object. */
  public String toJson() {
    return LayoutJson.write(layout);
  }

  /** The number of columns that rows have once read. */
  public int columns() {
    return layout.columns();
  }

  RowLayout layout() {
    return layout;
  }
}
