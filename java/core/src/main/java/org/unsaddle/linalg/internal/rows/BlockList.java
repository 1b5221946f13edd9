package org.unsaddle.linalg.internal.rows;

import java.util.ArrayList;
import java.util.List;

/** A builder's blocks, which are freed unless they are handed to a matrix. */
final class BlockList implements AutoCloseable {
  /**
   * The size to aim for. With its header, an array of a whole power of two would spill into one
   * more of the G1 collector's regions, and take twice the heap.
   */
  static final int BLOCK_BYTES = (1 << 21) - 64;

  private final List<Block> blocks = new ArrayList<>();
  private boolean finished;

  /** Returns the blocks, to read and to change. */
  List<Block> open() {
    if (finished) {
      throw new IllegalStateException("The rows are already built, or closed.");
    }
    return blocks;
  }

  RowMatrix build(int columns, boolean sparse, ValueType type, double divisor) {
    RowMatrix matrix = new RowMatrix(open(), columns, sparse, type, divisor);
    blocks.clear();
    finished = true;
    return matrix;
  }

  @Override
  public void close() {
    finished = true;
    for (Block block : blocks) {
      block.close();
    }
    blocks.clear();
  }
}
