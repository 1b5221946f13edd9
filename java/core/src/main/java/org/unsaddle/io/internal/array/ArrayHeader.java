package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/**
 * What a header says of the array after it. The first axis counts the rows, and the others are
 * flattened.
 *
 * @param divisor what values are divided by when they are read as rows
 */
record ArrayHeader(ItemType type, List<Long> shape, boolean fortranOrder, double divisor) {
  /** The next bytes of a header. */
  static ByteBuffer take(Source source, int length) throws IOException {
    byte[] bytes = source.stream().readNBytes(length);
    if (bytes.length < length) {
      throw source.error("the file is cut off within its header");
    }
    return ByteBuffer.wrap(bytes);
  }

  long rows() {
    return shape.isEmpty() ? 1 : shape.get(0);
  }

  /** A double, since a header can claim more than a long holds. */
  double columns() {
    double product = 1;
    for (int axis = 1; axis < shape.size(); axis++) {
      product *= shape.get(axis);
    }
    return product;
  }

  /** Where a column of an array in Fortran order is when its row is flattened in C order. */
  int place(int storedColumn) {
    long rest = storedColumn;
    long place = 0;
    for (int axis = 1; axis < shape.size(); axis++) {
      place = place * shape.get(axis) + rest % shape.get(axis);
      rest /= shape.get(axis);
    }
    return (int) place;
  }

  String describe() {
    String axes = shape.stream().map(Words::number).collect(Collectors.joining(" x "));
    return shape.isEmpty() ? "1 value" : axes + " values";
  }
}
