package org.unsaddle.data.internal;

import java.util.Arrays;

/** The entries of one row, in buffers that are used again for the next. */
public final class SparseRow {
  private int[] indices = new int[64];
  private double[] values = new double[64];
  private int size;

  /** Empties the row. */
  public void clear() {
    size = 0;
  }

  /** Appends an entry. */
  public void add(int index, double value) {
    if (size == indices.length) {
      reserve(2 * size);
    }
    indices[size] = index;
    values[size++] = value;
  }

  /** Appends a range of another row's entries. */
  public void append(SparseRow other, int from, int to) {
    int count = to - from;
    if (size + count > indices.length) {
      reserve(Math.max(size + count, 2 * size));
    }
    System.arraycopy(other.indices, from, indices, size, count);
    System.arraycopy(other.values, from, values, size, count);
    size += count;
  }

  /** Sets the number of entries, for a caller that writes them straight into the buffers. */
  public void resize(int entries) {
    if (entries > indices.length) {
      reserve(entries);
    }
    size = entries;
  }

  /** The number of entries. */
  public int size() {
    return size;
  }

  /** The buffer of indices. */
  public int[] indices() {
    return indices;
  }

  /** The buffer of values. */
  public double[] values() {
    return values;
  }

  /**
   * Sorts the entries by index, and sums those that share one.
   *
   * @return an index that was repeated, or -1
   */
  public int sort() {
    int ordered = 1;
    while (ordered < size && indices[ordered - 1] < indices[ordered]) {
      ordered++;
    }
    if (ordered >= size) {
      return -1;
    }
    long[] keys = new long[size];
    for (int k = 0; k < size; k++) {
      keys[k] = (long) indices[k] << 32 | k;
    }
    Arrays.sort(keys);
    double[] unsorted = Arrays.copyOf(values, size);
    int repeated = -1;
    size = 0;
    for (long key : keys) {
      int index = (int) (key >> 32);
      if (size > 0 && indices[size - 1] == index) {
        values[size - 1] += unsorted[(int) key];
        repeated = index;
      } else {
        add(index, unsorted[(int) key]);
      }
    }
    return repeated;
  }

  /** Writes the row out in full. */
  public void scatter(double[] dense) {
    Arrays.fill(dense, 0);
    for (int k = 0; k < size; k++) {
      dense[indices[k]] = values[k];
    }
  }

  private void reserve(int capacity) {
    indices = Arrays.copyOf(indices, capacity);
    values = Arrays.copyOf(values, capacity);
  }
}
