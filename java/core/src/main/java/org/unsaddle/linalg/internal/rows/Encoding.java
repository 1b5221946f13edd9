package org.unsaddle.linalg.internal.rows;

import java.nio.ByteBuffer;

/** The narrowest way to store exactly all the values seen so far. */
public final class Encoding {
  private static final double PIXEL = 255;

  private boolean whole = true;
  private boolean pixels = true;
  private boolean floats = true;

  /** Takes account of more values. */
  public void admit(double[] values, int start, int count) {
    for (int j = start; j < start + count && (whole || pixels || floats); j++) {
      double value = values[j];
      if (value != 0) {
        whole = whole && ((int) value & 0xff) == value;
        pixels = pixels && ((int) (value * PIXEL + 0.5) & 0xff) / PIXEL == value;
        floats = floats && (float) value == value;
      }
    }
  }

  /** Returns the narrowest type so far. */
  public ValueType type() {
    if (whole || pixels) {
      return ValueType.BYTE;
    }
    return floats ? ValueType.FLOAT32 : ValueType.FLOAT64;
  }

  double divisor() {
    return pixels && !whole ? PIXEL : 1;
  }

  /** Stores values that were admitted, from entry {@code index} on. */
  void encode(double[] values, int start, int count, ByteBuffer target, int index) {
    ValueType type = type();
    if (type == ValueType.FLOAT64) {
      target.asDoubleBuffer().put(index, values, start, count);
    } else if (type == ValueType.FLOAT32) {
      for (int j = 0; j < count; j++) {
        target.putFloat((index + j) * Float.BYTES, (float) values[start + j]);
      }
    } else {
      double divisor = divisor();
      for (int j = 0; j < count; j++) {
        target.put(index + j, (byte) (int) (values[start + j] * divisor + 0.5));
      }
    }
  }
}
