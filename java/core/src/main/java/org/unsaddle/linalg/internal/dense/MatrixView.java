package org.unsaddle.linalg.internal.dense;

import java.util.Objects;

/** Where a row-major matrix's entries lie, and access to them. It is all that a BLAS needs. */
public class MatrixView {
  final MatrixStorage storage;
  final int offset;
  final int rows;
  final int columns;
  final int stride;

  MatrixView(MatrixStorage storage, int offset, int rows, int columns, int stride) {
    this.storage = storage;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  /** Returns a view of a rectangle. */
  public MatrixView block(int firstRow, int firstColumn, int height, int width) {
    return new MatrixView(
        storage, corner(firstRow, firstColumn, height, width), height, width, stride);
  }

  int corner(int firstRow, int firstColumn, int height, int width) {
    Objects.checkFromIndexSize(firstRow, height, rows);
    Objects.checkFromIndexSize(firstColumn, width, columns);
    return offset + firstRow * stride + firstColumn;
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns;
  }

  /** Returns the distance between rows, in entries. */
  public int stride() {
    return stride;
  }

  /** Returns one entry. */
  public double get(int row, int column) {
    return storage.get(index(row, column));
  }

  /** Sets one entry. */
  public void set(int row, int column, double value) {
    storage.set(index(row, column), value);
  }

  /** Copies all entries out, by rows. */
  public void read(double[] into) {
    read(into, 0);
  }

  /** Copies all entries out, by rows, to {@code into[start]} and on. */
  public void read(double[] into, int start) {
    Checks.atLeast("into", into, (long) start + rows * columns);
    int runs = isContiguous() ? Math.min(1, rows) : rows;
    int length = isContiguous() ? rows * columns : columns;
    for (int i = 0; i < runs; i++) {
      storage.read(offset + i * stride, into, start + i * length, length);
    }
  }

  /** Copies all entries in, by rows. */
  public void write(double[] from) {
    write(from, 0);
  }

  /** Copies all entries in, by rows, from {@code from[start]} and on. */
  public void write(double[] from, int start) {
    Checks.atLeast("from", from, (long) start + rows * columns);
    int runs = isContiguous() ? Math.min(1, rows) : rows;
    int length = isContiguous() ? rows * columns : columns;
    for (int i = 0; i < runs; i++) {
      storage.write(offset + i * stride, from, start + i * length, length);
    }
  }

  /** Copies out part of the first row, from column {@code first} on. */
  public void readPart(int first, double[] into, int start, int length) {
    storage.read(offset + Objects.checkFromIndexSize(first, length, columns), into, start, length);
  }

  /** Copies in part of the first row, from column {@code first} on. */
  public void writePart(int first, double[] from, int start, int length) {
    storage.write(offset + Objects.checkFromIndexSize(first, length, columns), from, start, length);
  }

  /** Copies one row out, to {@code into[start]} and on. */
  public void readRow(int row, double[] into, int start) {
    storage.read(offset + Objects.checkIndex(row, rows) * stride, into, start, columns);
  }

  /** Copies one row in, from {@code from[start]} and on. */
  public void writeRow(int row, double[] from, int start) {
    storage.write(offset + Objects.checkIndex(row, rows) * stride, from, start, columns);
  }

  /** Takes the entries of a matrix of the same shape. */
  public void copyFrom(MatrixView source) {
    source.requireShape("source", rows, columns);
    boolean whole = isContiguous() && source.isContiguous();
    int length = whole ? rows * columns : columns;
    for (int i = 0; i < (whole ? 1 : rows); i++) {
      storage.copy(offset + i * stride, source.storage, source.offset + i * source.stride, length);
    }
  }

  /** Sets every entry to zero. */
  public void zero() {
    for (int i = 0; i < rows; i++) {
      storage.zero(offset + i * stride, columns);
    }
  }

  /** Adds to every entry of the diagonal. */
  public void addToDiagonal(double shift) {
    for (int i = 0; i < Math.min(rows, columns); i++) {
      set(i, i, get(i, i) + shift);
    }
  }

  /**
   * Returns the first entry's address for a native kernel. The caller must keep the matrix open and
   * reachable until the kernel returns.
   */
  public long address() {
    return storage.address() + (long) offset * Double.BYTES;
  }

  /** Adds a multiple of a sparse vector to one row. */
  public void addToRow(int row, double factor, int[] indices, double[] values, int count) {
    storage.addSparse(offset + row * stride, factor, indices, values, count);
  }

  public void requireShape(String name, int height, int width) {
    if (rows != height || columns != width) {
      throw new IllegalArgumentException(
          name + " is " + this + ", expected " + height + " x " + width + ".");
    }
  }

  double[] array() {
    return storage.array();
  }

  int offset() {
    return offset;
  }

  boolean isContiguous() {
    return stride == columns || rows <= 1;
  }

  private int index(int row, int column) {
    return offset + Objects.checkIndex(row, rows) * stride + Objects.checkIndex(column, columns);
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }
}
