package org.unsaddle.linalg.internal.dense;

import java.util.Arrays;
import java.util.Objects;

/**
 * A row-major float64 matrix in its engine's memory, or a view of part of one. A symmetric matrix
 * holds its lower triangle. Products use all the engine's threads, or one when called from a task.
 */
public final class Matrix extends MatrixView implements AutoCloseable {
  /** The most entries in one matrix: 2 GiB of them. */
  public static final int MAX_ENTRIES = (1 << 28) - 16;

  private final Arena arena;
  private final boolean view;

  private Matrix(Arena arena, int rows, int columns) {
    super(arena.allocate(rows, columns), 0, rows, columns, Math.max(1, columns));
    this.arena = arena;
    view = false;
  }

  private Matrix(Matrix parent, int offset, int rows, int columns, int stride) {
    super(parent.storage, offset, rows, columns, stride);
    arena = parent.arena;
    view = true;
  }

  public static Matrix allocate(Arena arena, int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > MAX_ENTRIES) {
      throw new IllegalArgumentException(
          "Cannot hold a dense matrix of " + rows + " x " + columns + "; the limit is 2 GiB.");
    }
    return new Matrix(arena, rows, columns);
  }

  /** Returns a view of {@code count} rows. Closing a view does nothing. */
  public Matrix rowRange(int first, int count) {
    return block(first, 0, count, columns);
  }

  @Override
  public Matrix block(int firstRow, int firstColumn, int height, int width) {
    return new Matrix(this, corner(firstRow, firstColumn, height, width), height, width, stride);
  }

  /** Returns a view of consecutive entries as a matrix, such as one layer of a flat vector. */
  public Matrix reshape(int firstEntry, int height, int width) {
    if (!isContiguous() || height < 0 || width < 0) {
      throw new IllegalArgumentException("Cannot view this matrix as " + height + " x " + width);
    }
    Objects.checkFromIndexSize(firstEntry, (long) height * width, (long) rows * columns);
    return new Matrix(this, offset + firstEntry, height, width, Math.max(1, width));
  }

  /** Returns a new matrix with the same entries. */
  public Matrix copy() {
    Matrix copy = allocate(arena, rows, columns);
    copy.copyFrom(this);
    return copy;
  }

  /** Multiplies every entry. A factor of 0 also clears NaN, as in BLAS. */
  public void scale(double factor) {
    if (factor == 0) {
      zero();
    } else if (rows > 0 && columns > 0) {
      arena.blas().scale(factor, this);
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
    if (depth == 0 || rows == 0 || columns == 0) {
      scale(beta);
    } else {
      Tiles.gemm(arena, alpha, a, transposeA, b, transposeB, beta, this);
    }
  }

  /** Sets the lower triangle to alpha a a' + beta this, or with {@code transpose} to use a' a. */
  public void syrk(double alpha, Matrix a, boolean transpose, double beta) {
    requireSquare();
    int depth = transpose ? a.rows : a.columns;
    requireOperand("a", a, transpose, rows, depth);
    if (depth > 0 && rows > 0) {
      Tiles.syrk(arena, alpha, a, transpose, beta, this);
      return;
    }
    for (int i = 0; i < rows; i++) {
      block(i, 0, 1, i + 1).scale(beta);
    }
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
  public void close() {
    if (!view) {
      storage.close();
    }
  }
}
