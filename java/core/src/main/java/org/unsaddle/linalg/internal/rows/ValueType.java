package org.unsaddle.linalg.internal.rows;

import java.nio.ByteBuffer;

/** How the entries of rows are stored, narrowest first. Numbered as in native/src/rows.h. */
public enum ValueType {
  /** Unsigned bytes, each to be divided by the matrix's divisor. */
  BYTE(1),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  ValueType(int bytes) {
    this.bytes = bytes;
  }

  /** Returns the size of one entry. */
  public int bytes() {
    return bytes;
  }

  /** Returns an entry as stored, before any division. */
  public double get(ByteBuffer values, int index) {
    if (this == BYTE) {
      return values.get(index) & 0xff;
    }
    return this == FLOAT32 ? values.getFloat(index * 4) : values.getDouble(index * 8);
  }
}
