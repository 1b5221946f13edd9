package org.unsaddle.formula.internal.kernel;

/** Entry-wise operations of one shape, which all run on one tile before any runs on the next. */
public final class Chain {
  /** The entries of a tile: a few of them fit the first-level cache. */
  public static final int TILE_ENTRIES = 512;

  /** An operand is its space, offset, row step and column step. */
  static final int OPERAND_INTS = 4;

  /** An instruction is its primitive, then the result and two arguments. */
  static final int INSTRUCTION_INTS = 1 + 3 * OPERAND_INTS;

  final int[] code;
  final int tileRows;
  final int tileColumns;
  private int length;

  /** Room for {@code instructions} on matrices of at most {@code rows} rows. */
  public Chain(int instructions, int rows) {
    code = new int[instructions * INSTRUCTION_INTS];
    tileRows = Math.min(TILE_ENTRIES, (rows + 7) / 8 * 8);
    tileColumns = TILE_ENTRIES / tileRows;
  }

  /** The place of an intermediate value, which lies before the matrices of the block. */
  public Slot register(int number, int rows, int columns) {
    return new Slot(Slot.Space.TILE, -(number + 1) * TILE_ENTRIES, rows, columns, 1, tileRows);
  }

  /** Appends out = primitive(a, b). An argument's single row or column stands for all. */
  public void add(Primitive primitive, Slot out, Slot a, Slot b) {
    code[length++] = primitive.ordinal();
    for (Slot operand : new Slot[] {out, a, b}) {
      code[length++] = operand.space().ordinal();
      code[length++] = operand.offset();
      code[length++] = operand.rows() == out.rows() ? 1 : 0;
      code[length++] = operand.columns() == out.columns() ? operand.columnStep() : 0;
    }
  }
}
