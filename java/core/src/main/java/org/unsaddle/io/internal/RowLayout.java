package org.unsaddle.io.internal;

import org.jspecify.annotations.Nullable;

/**
 * The content of a {@link org.unsaddle.io.Schema}.
 *
 * @param columns the width of the rows once read
 * @param indexBase the first index, if the training file was LIBSVM
 * @param table its columns, if it was a table
 * @param scaling its standardisation, if that was asked for
 */
public record RowLayout(
    int columns,
    @Nullable Integer indexBase,
    @Nullable TableLayout table,
    @Nullable Scaling scaling) {

  /** The layout of a plain matrix. */
  public static RowLayout of(int columns) {
    return new RowLayout(columns, null, null, null);
  }

  public RowLayout withScaling(Scaling learnt) {
    return new RowLayout(columns, indexBase, table, learnt);
  }
}
