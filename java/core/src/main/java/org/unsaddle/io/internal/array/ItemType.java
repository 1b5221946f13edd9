package org.unsaddle.io.internal.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.linalg.internal.rows.ValueType;

/**
 * How one item of an array is stored.
 *
 * @param kind NumPy's letter: f, i, u or b for numbers, U or S for text
 * @param size its bytes
 */
record ItemType(char kind, int size, ByteOrder order) {
  boolean isText() {
    return kind == 'U' || kind == 'S';
  }

  boolean isUnsignedByte() {
    return kind == 'u' && size == 1;
  }

  /** The type as which the kernels read these very bytes, or null if there is none. */
  @Nullable ValueType asStored() {
    if (isUnsignedByte() || kind == 'b') {
      return ValueType.BYTE;
    }
    if (kind != 'f' || size < Float.BYTES || order != ByteOrder.nativeOrder()) {
      return null;
    }
    return size == Float.BYTES ? ValueType.FLOAT32 : ValueType.FLOAT64;
  }

  /** Decodes a run of numbers. */
  void decode(ByteBuffer bytes, double[] into, int offset, int count) {
    if (kind == 'f' && size == Double.BYTES) {
      bytes.asDoubleBuffer().get(into, offset, count);
      bytes.position(bytes.position() + count * Double.BYTES);
      return;
    }
    for (int i = 0; i < count; i++) {
      into[offset + i] = number(bytes);
    }
  }

  /** Whether it is an integer that float64 may be unable to hold. */
  boolean isLong() {
    return (kind == 'i' || kind == 'u') && size == Long.BYTES;
  }

  /** Decodes a text or a {@linkplain #isLong long integer}, with all its digits. */
  void addLabel(ByteBuffer bytes, Labels.Builder labels) {
    if (isText()) {
      labels.add(text(bytes));
      return;
    }
    long value = bytes.getLong();
    if (value == (int) value && (kind == 'i' || value >= 0)) {
      labels.add((double) value);
    } else {
      labels.add(kind == 'i' ? Long.toString(value) : Long.toUnsignedString(value));
    }
  }

  private String text(ByteBuffer bytes) {
    byte[] item = new byte[size];
    bytes.get(item);
    String wide = order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE";
    Charset charset = kind == 'U' ? Charset.forName(wide) : StandardCharsets.UTF_8;
    return new String(item, charset).replace("\0", "");
  }

  private double number(ByteBuffer bytes) {
    if (kind == 'f') {
      return size == Float.BYTES ? bytes.getFloat() : half(bytes.getShort());
    }
    long signed =
        switch (size) {
          case 1 -> bytes.get();
          case 2 -> bytes.getShort();
          case 4 -> bytes.getInt();
          default -> bytes.getLong();
        };
    if (kind == 'i' || signed >= 0) {
      return signed;
    }
    return size < Long.BYTES ? signed + (1L << 8 * size) : 2.0 * (signed >>> 1 | signed & 1);
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    if (exponent == 0x1F) {
      return fraction == 0 ? bits * Double.POSITIVE_INFINITY : Double.NaN;
    }
    double mantissa = exponent == 0 ? 2 * fraction : 0x400 + fraction;
    return Math.scalb(bits < 0 ? -mantissa : mantissa, exponent - 25);
  }
}
