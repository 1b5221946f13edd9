package org.unsaddle.formula.internal.kernel;

/**
 * Where a matrix lies in the {@link Workspace}. Matrices are stored by columns, so that loops run
 * along the terms of a block however few the columns are.
 *
 * @param rows a count, or {@link #TERMS}
 * @param columns a count, or {@link #TERMS}
 */
public record Slot(Space space, int offset, int rows, int columns, int rowStep, int columnStep) {
  /** As a size: the number of terms in the current block. */
  public static final int TERMS = -1;

  /** What an offset counts from. native/src/formula_entrywise.cpp numbers these alike. */
  public enum Space {
    /** The start of the workspace. */
    WHOLE,
    /** The thread's scratch space. */
    BLOCK,
    /** The same, for a value that exists only for the current tile of a chain. */
    TILE,
    /** The partial sums of the share of the terms that the thread is working on. */
    PARTIAL
  }

  /** A matrix whose columns follow one another. */
  public static Slot packed(Space space, int offset, int rows, int columns) {
    return new Slot(space, offset, rows, columns, 1, rows);
  }

  /** The same entries, read as the transpose. */
  public Slot transposed() {
    return new Slot(space, offset, columns, rows, columnStep, rowStep);
  }

  /** A rectangle of this matrix. */
  public Slot part(int top, int left, int height, int width) {
    int corner = offset + top * rowStep + left * columnStep;
    return new Slot(space, corner, height, width, rowStep, columnStep);
  }

  /** A packed matrix's entries as one column. */
  public Slot flattened() {
    return packed(space, offset, rows * columns, 1);
  }
}
