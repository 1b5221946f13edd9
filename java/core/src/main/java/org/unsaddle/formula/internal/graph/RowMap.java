package org.unsaddle.formula.internal.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The row that each term reads. Maps with the same contents are equal. */
final class RowMap {
  private final int terms;
  private final int @Nullable [] rows;
  private final int hash;

  private RowMap(int terms, int @Nullable [] rows) {
    this.terms = terms;
    this.rows = rows;
    hash = terms + Arrays.hashCode(rows);
  }

  /** Term t reads row t. */
  static RowMap identity(int terms) {
    return new RowMap(terms, null);
  }

  /** Term t reads {@code rows[t]}. The array is kept. */
  static RowMap of(int[] rows) {
    return new RowMap(rows.length, rows);
  }

  int terms() {
    return terms;
  }

  int row(int term) {
    return rows == null ? term : rows[term];
  }

  /** The rows as the kernels take them: null for the identity. */
  int @Nullable [] rows() {
    return rows;
  }

  /** The map whose term t reads what this one's term {@code chosen[t]} does. */
  RowMap select(int[] chosen) {
    return of(rows == null ? chosen : Arrays.stream(chosen).map(this::row).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowMap map
        && hash == map.hash
        && terms == map.terms
        && Arrays.equals(rows, map.rows);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
