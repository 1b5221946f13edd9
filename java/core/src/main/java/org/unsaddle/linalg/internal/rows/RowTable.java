package org.unsaddle.linalg.internal.rows;

import java.nio.ByteBuffer;
import org.unsaddle.linalg.internal.memory.Memory;

/** Describes off-heap blocks to C++, as the structs of native/src/rows.h. */
final class RowTable {
  private static final int HEADER_BYTES = 48;
  private static final int BLOCK_BYTES = 32;

  private RowTable() {}

  static Memory describe(RowMatrix rows, Block[] blocks) {
    Memory table = Memory.allocate(HEADER_BYTES + blocks.length * BLOCK_BYTES, true);
    ByteBuffer fields = table.bytes();
    fields.putLong(rows.columns()).putLong(rows.isSparse() ? 1 : 0).putLong(rows.type().ordinal());
    fields.putDouble(rows.divisor()).putLong(blocks.length).putLong(table.address() + HEADER_BYTES);
    for (Block block : blocks) {
      fields.putLong(block.firstRow).putLong(block.rows).putLong(block.values.address());
      fields.putLong(block.structure == null ? 0 : block.structure.address());
    }
    return table;
  }
}
