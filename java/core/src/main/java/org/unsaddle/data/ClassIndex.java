package org.unsaddle.data;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The distinct values of some labels in ascending order, and each label's position among them. */
record ClassIndex(double[] distinct, int[] positions) {
  private static final int FEW = 256;

  /** The index, or null if the values are so many that they are more likely measurements. */
  static @Nullable ClassIndex ifFew(double[] values) {
    double[] seen = new double[FEW];
    int count = 0;
    for (double value : values) {
      int place = -1 - Arrays.binarySearch(seen, 0, count, value);
      if (place >= 0) {
        if (count == FEW) {
          return null;
        }
        System.arraycopy(seen, place, seen, place + 1, count++ - place);
        seen[place] = value;
      }
    }
    return locate(values, Arrays.copyOf(seen, count));
  }

  /** The index of any values, by sorting them. */
  static ClassIndex of(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (double value : sorted) {
      if (count == 0 || value != sorted[count - 1]) {
        sorted[count++] = value;
      }
    }
    return locate(values, Arrays.copyOf(sorted, count));
  }

  private static ClassIndex locate(double[] values, double[] distinct) {
    int[] positions = new int[values.length];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = Arrays.binarySearch(distinct, values[i]);
    }
    return new ClassIndex(distinct, positions);
  }
}
