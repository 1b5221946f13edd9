package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.internal.Source;

/** Parses the header of an IDX file. */
public final class IdxHeader {
  private static final int MAX_AXES = 8;
  private static final double WHITE = 255;
  private static final Map<Integer, ItemType> TYPES =
      Map.of(
          0x08, new ItemType('u', 1, ByteOrder.BIG_ENDIAN),
          0x09, new ItemType('i', 1, ByteOrder.BIG_ENDIAN),
          0x0B, new ItemType('i', 2, ByteOrder.BIG_ENDIAN),
          0x0C, new ItemType('i', 4, ByteOrder.BIG_ENDIAN),
          0x0D, new ItemType('f', 4, ByteOrder.BIG_ENDIAN),
          0x0E, new ItemType('f', 8, ByteOrder.BIG_ENDIAN));

  private IdxHeader() {}

  /** Whether a file begins as IDX does. */
  public static boolean matches(byte[] head) {
    return type(head) != null;
  }

  static ArrayHeader read(Source source) throws IOException {
    byte[] magic = ArrayHeader.take(source, 4).array();
    ItemType type = type(magic);
    if (type == null) {
      throw source.error("this is not an IDX file: it does not begin with IDX's magic number");
    }
    ByteBuffer sizes = ArrayHeader.take(source, Integer.BYTES * magic[3]);
    List<Long> shape = new ArrayList<>();
    while (sizes.hasRemaining()) {
      shape.add(Integer.toUnsignedLong(sizes.getInt()));
    }
    boolean images = type.isUnsignedByte() && shape.size() > 1;
    return new ArrayHeader(type, shape, false, images ? WHITE : 1);
  }

  private static @Nullable ItemType type(byte[] head) {
    boolean framed =
        head.length >= 4 && head[0] == 0 && head[1] == 0 && head[3] >= 1 && head[3] <= MAX_AXES;
    return framed ? TYPES.get((int) head[2]) : null;
  }
}
