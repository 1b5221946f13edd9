package org.unsaddle.formula.internal.graph;

/**
 * The size of a matrix.
 *
 * @param terms whether each row belongs to one term of a sum, so that the matrix exists only a
 *     block of rows at a time. Any other is <em>whole</em>
 */
public record Shape(int rows, int columns, boolean terms) {
  static final Shape SCALAR = whole(1, 1);

  /** A matrix that is held in full. */
  public static Shape whole(int rows, int columns) {
    return new Shape(rows, columns, false);
  }

  /** The number of entries. */
  public long size() {
    return (long) rows * columns;
  }

  Shape withColumns(int count) {
    return new Shape(rows, count, terms);
  }

  /** The shape of an entry-wise result. */
  Shape broadcast(Shape other) {
    return new Shape(
        Math.max(rows, other.rows), Math.max(columns, other.columns), terms || other.terms);
  }

  // The generated equals and hashCode take a new JVM tens of milliseconds to link.
  @Override
  public boolean equals(Object other) {
    return other instanceof Shape s && rows == s.rows && columns == s.columns && terms == s.terms;
  }

  @Override
  public int hashCode() {
    return 31 * rows + (terms ? -columns : columns);
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }
}
