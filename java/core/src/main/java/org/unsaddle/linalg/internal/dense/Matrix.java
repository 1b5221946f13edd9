package org.unsaddle.linalg.internal.dense;

import java.util.Arrays;
import java.util.Objects;

/**
 * A row-major float64 matrix in its engine's memory, or a view of part of one. A symmetric matrix
 * holds its lower triangle. Products use all the engine's threads, or one when called from a task.
 */
public final class Matrix implements AutoCloseable {
  /** The most entries in one matrix: 2 GiB of them. */
  public static final int MAX_ENTRIES = (1 << 28) - 16;

  private final Arena arena;
  private final MatrixStorage storage;
  private final boolean view;
  private final int offset;
  private final int rows;
  private final int columns;
  private final int stride;

  private Matrix(Arena arena, int rows, int columns) {
    this.arena = arena;
    this.rows = rows;
    this.columns = columns;
    storage = arena.allocate(rows, columns);
    view = false;
    offset = 0;
    stride = Math.max(1, columns);
  }

  private Matrix(Matrix parent, int offset, int rows, int columns, int stride) {
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
    arena = parent.arena;
    storage = parent.storage;
    view = true;
  }

  public static Matrix allocate(Arena arena, int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > MAX_ENTRIES) {
      throw new IllegalArgumentException(
          "Cannot hold a dense matrix of " + rows + " x " + columns + "; the limit is 2 GiB.");
    }
    return new Matrix(arena, rows, columns);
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

  /** Returns a view of {@code count} rows. Closing a view does nothing. */
  public Matrix rowRange(int first, int count) {
    return block(first, 0, count, columns);
  }

  /** Returns a view of a rectangle. */
  public Matrix block(int firstRow, int firstColumn, int height, int width) {
    Objects.checkFromIndexSize(firstRow, height, rows);
    Objects.checkFromIndexSize(firstColumn, width, columns);
    return new Matrix(this, offset + firstRow * stride + firstColumn, height, width, stride);
  }

  /** Returns a view of consecutive entries as a matrix, such as one layer of a flat vector. */
  public Matrix reshape(int firstEntry, int height, int width) {
    if (!isContiguous() || height < 0 || width < 0) {
      throw new IllegalArgumentException("Cannot view this matrix as " + height + " x " + width);
    }
    Objects.checkFromIndexSize(firstEntry, (long) height * width, (long) rows * columns);
    return new Matrix(this, offset + firstEntry, height, width, Math.max(1, width));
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

  /** Copies one row out, to {@code into[start]} and on. */
  public void readRow(int row, double[] into, int start) {
    storage.read(offset + Objects.checkIndex(row, rows) * stride, into, start, columns);
  }

  /** Copies one row in, from {@code from[start]} and on. */
  public void writeRow(int row, double[] from, int start) {
    storage.write(offset + Objects.checkIndex(row, rows) * stride, from, start, columns);
  }

  /** Returns a new matrix with the same entries. */
  public Matrix copy() {
    Matrix copy = allocate(arena, rows, columns);
    copy.copyFrom(this);
    return copy;
  }

  /** Takes the entries of a matrix of the same shape. */
  public void copyFrom(Matrix source) {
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

  /** Multiplies every entry. A factor of 0 also clears NaN, as in BLAS. */
  public void scale(double factor) {
    if (factor == 0) {
      zero();
    } else if (rows > 0 && columns > 0) {
      arena.blas().scale(factor, this);
    }
  }

  /** Adds to every entry of the diagonal. */
  public void addToDiagonal(double shift) {
    for (int i = 0; i < Math.min(rows, columns); i++) {
      set(i, i, get(i, i) + shift);
    }
  }

  /** Sets {@code out} to this matrix times {@code x}. */
  public void multiply(double[] x, double[] out) {
    if (prepareProduct(x, columns, out, rows)) {
      arena.blas().gemv(this, false, x, out);
    }
  }

  /** Sets {@code out} to this matrix's transpose times {@code x}. */
  public void multiplyTransposed(double[] x, double[] out) {
    if (prepareProduct(x, rows, out, columns)) {
      arena.blas().gemv(this, true, x, out);
    }
  }

  /** Sets {@code out} to this symmetric matrix times {@code x}. */
  public void symmetricMultiply(double[] x, double[] out) {
    requireSquare();
    if (prepareProduct(x, columns, out, rows)) {
      arena.blas().symv(this, x, out);
    }
  }

  /** Sets this matrix to alpha op(a) op(b) + beta this, where op transposes if asked to. */
  public void gemm(
      double alpha, Matrix a, boolean transposeA, Matrix b, boolean transposeB, double beta) {
    int depth = transposeA ? a.rows : a.columns;
    requireOperand("a", a, transposeA, rows, depth);
    requireOperand("b", b, transposeB, depth, columns);
    Tiles.gemm(arena, alpha, a, transposeA, b, transposeB, beta, this);
  }

  /** Sets the lower triangle to alpha a a' + beta this, or with {@code transpose} to use a' a. */
  public void syrk(double alpha, Matrix a, boolean transpose, double beta) {
    requireSquare();
    requireOperand("a", a, transpose, rows, transpose ? a.rows : a.columns);
    Tiles.syrk(arena, alpha, a, transpose, beta, this);
  }

  /** Copies the lower triangle into the upper one. */
  public void mirrorLower() {
    requireSquare();
    double[] row = new double[columns];
    for (int i = 0; i < rows; i++) {
      readRow(i, row, 0);
      for (int j = 0; j < i; j++) {
        storage.set(offset + j * stride + i, row[j]);
      }
    }
  }

  /**
   * Replaces the lower triangle by L, with L L' equal to this symmetric matrix. Returns false, and
   * leaves rubbish, if the matrix is not positive definite or not finite.
   */
  public boolean cholesky() {
    requireSquare();
    if (!Tiles.cholesky(arena, this)) {
      return false;
    }
    // An entry that is not finite spreads to the pivot of its row.
    for (int i = 0; i < rows; i++) {
      if (!(get(i, i) > 0 && get(i, i) < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }

  /** Multiplies {@code x} by the inverse of the lower triangle L. */
  public void solveLower(double[] x) {
    solve(false, x);
  }

  /** Multiplies {@code x} by the inverse of the transpose of the lower triangle L. */
  public void solveUpper(double[] x) {
    solve(true, x);
  }

  /**
   * Returns this symmetric matrix's eigenvalues in ascending order, and replaces its rows by the
   * unit eigenvectors. The values are NaN if an entry is not finite.
   */
  public double[] eigen() {
    requireSquare();
    if (rows > 0 && Double.isFinite(largestLower())) {
      return arena.blas().eigen(this);
    }
    double[] values = new double[rows];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  /**
   * Returns this symmetric matrix's smallest eigenvalue, or NaN if an entry is not finite, and
   * writes its unit eigenvector. The matrix is left as it is.
   */
  public double smallestEigenpair(double[] vector) {
    requireSquare();
    Checks.atLeast("vector", vector, rows);
    double largest = largestLower();
    if (rows == 0 || !Double.isFinite(largest)) {
      return Double.NaN;
    }
    double unit = Blas.unit(largest);
    try (Matrix work = copy()) {
      work.scale(1 / unit);
      return unit * arena.blas().smallestEigenpair(work, vector);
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

  double[] array() {
    return storage.array();
  }

  int offset() {
    return offset;
  }

  private boolean isContiguous() {
    return stride == columns || rows <= 1;
  }

  private int index(int row, int column) {
    return offset + Objects.checkIndex(row, rows) * stride + Objects.checkIndex(column, columns);
  }

  private void solve(boolean transpose, double[] x) {
    requireSquare();
    Checks.atLeast("x", x, rows);
    if (rows > 0) {
      arena.blas().trsv(this, transpose, x);
    }
  }

  private static boolean prepareProduct(double[] x, int inputs, double[] out, int outputs) {
    Checks.atLeast("x", x, inputs);
    Checks.atLeast("out", out, outputs);
    Checks.distinct(out, x);
    Arrays.fill(out, 0, outputs, 0);
    return inputs > 0 && outputs > 0;
  }

  private double largestLower() {
    double[] row = new double[columns];
    double largest = 0;
    for (int i = 0; i < rows; i++) {
      readRow(i, row, 0);
      largest = Math.max(largest, Loops.largest(row, i + 1));
    }
    return largest;
  }

  private void requireSquare() {
    requireShape("The matrix", rows, rows);
  }

  private void requireOperand(String name, Matrix a, boolean transpose, int height, int width) {
    Checks.distinct(this, a);
    a.requireShape(name, transpose ? width : height, transpose ? height : width);
    a.requireOn(arena);
  }

  public void requireOn(Arena user) {
    if (arena.blas() != user.blas()) {
      throw new IllegalArgumentException("The matrix belongs to another back end.");
    }
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }

  @Override
  public void close() {
    if (!view) {
      storage.close();
    }
  }

  public void requireShape(String name, int height, int width) {
    if (rows != height || columns != width) {
      throw new IllegalArgumentException(
          name + " is " + this + ", expected " + height + " x " + width + ".");
    }
  }
}
