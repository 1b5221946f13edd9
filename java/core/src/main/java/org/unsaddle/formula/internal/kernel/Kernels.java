package org.unsaddle.formula.internal.kernel;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/**
 * One thread's loops, and the block of terms that it is working on. Nothing is checked here: shapes
 * and indices were checked as the graph was built, and the caller has acquired the data.
 *
 * <p>Where a method takes a {@code map}, term t reads row {@code map[t]}, or row t if it is null.
 * Every result is stored by columns, but for that of {@link #dataRows}.
 */
public abstract class Kernels {
  /** The most terms in a block. */
  public static final int LARGEST_BLOCK = 480;

  final WorkMemory workspace;
  int scratch;
  int count;

  /** After {@link #locate}, the block's rows are these from {@code start} on; null counts up. */
  int @Nullable [] indices;

  int start;

  private final int[] composed = new int[LARGEST_BLOCK];
  private final double[] buffer = new double[LARGEST_BLOCK];
  private int partials;
  private int @Nullable [] batch;
  private int first;

  Kernels(WorkMemory workspace) {
    this.workspace = workspace;
  }

  /** Sets the offsets of this thread's scratch space and partial sums. */
  public final void use(int scratchOffset, int partialsOffset) {
    scratch = scratchOffset;
    partials = partialsOffset;
  }

  /** Selects a block: some positions of a batch, which if null lists every term in order. */
  public final void select(int @Nullable [] terms, int position, int size) {
    batch = terms;
    first = position;
    count = size;
  }

  /** The number of terms in the block. */
  public final int terms() {
    return count;
  }

  final int rows(Slot slot) {
    return slot.rows() == Slot.TERMS ? count : slot.rows();
  }

  final int columns(Slot slot) {
    return slot.columns() == Slot.TERMS ? count : slot.columns();
  }

  final int at(Slot slot) {
    Slot.Space space = slot.space();
    int base = space == Slot.Space.WHOLE ? 0 : space == Slot.Space.PARTIAL ? partials : scratch;
    return base + slot.offset();
  }

  final void locate(int @Nullable [] map) {
    int[] terms = batch;
    indices = terms == null ? map : map == null ? terms : composed;
    start = first;
    if (terms != null && map != null) {
      start = 0;
      for (int i = 0; i < count; i++) {
        composed[i] = map[terms[first + i]];
      }
    }
  }

  /** Fills a packed matrix with these values. */
  public final void write(double[] values, Slot out) {
    workspace.write(at(out), values, 0, values.length);
  }

  /** Applies Java code to every entry. */
  public final void apply(DoubleUnaryOperator function, Slot in, Slot out) {
    int rows = rows(out);
    for (int j = 0; j < out.columns(); j++) {
      for (int top = 0; top < rows; top += buffer.length) {
        int length = Math.min(buffer.length, rows - top);
        workspace.read(at(in) + j * in.columnStep() + top, buffer, 0, length);
        for (int i = 0; i < length; i++) {
          buffer[i] = function.applyAsDouble(buffer[i]);
        }
        workspace.write(at(out) + j * out.columnStep() + top, buffer, 0, length);
      }
    }
  }

  /** Runs a chain on a rectangle of its entries. */
  public abstract void run(Chain chain, int top, int bottom, int left, int right);

  /** Clears a matrix, and any gaps between its columns. */
  public abstract void zero(Slot out);

  /** Sets {@code out} to {@code factor} times {@code in}, or adds that to it. */
  public abstract void copy(double factor, Slot in, boolean add, Slot out);

  /** Sets {@code out} to the transpose of a packed matrix. */
  public abstract void transpose(Slot in, Slot out);

  /** Sets each term's row of {@code out} to its column of a packed matrix. */
  public abstract void gather(Slot source, int @Nullable [] map, Slot out);

  /** Adds each term's row of {@code in} to its column of a packed matrix. */
  public abstract void scatter(Slot in, int @Nullable [] map, Slot target);

  /** Writes each row's sum, or else its maximum, with 0 in place of one that is not finite. */
  public abstract void reduceRows(boolean maximum, Slot in, Slot out);

  /** Writes or adds each column's sum. */
  public abstract void sumColumns(Slot in, boolean add, Slot out);

  /** Writes or adds the product of two matrices, each stored by columns or by rows. */
  public abstract void multiply(Slot a, Slot b, boolean add, Slot out);

  /** Reads the block's rows of data. */
  public abstract void dataColumns(RowMatrix data, int @Nullable [] map, Slot out);

  /** Reads the block's rows of data into a matrix that is stored by rows. */
  public abstract void dataRows(RowMatrix data, int @Nullable [] map, Slot out);

  /** Writes the block's rows times U. For sparse rows, {@code u} is the transpose of U. */
  public abstract void dataMultiply(RowMatrix data, int @Nullable [] map, Slot u, Slot out);

  /** Adds the transpose of the block's rows times z. For sparse rows, out is transposed. */
  public abstract void dataAddTransposed(RowMatrix data, int @Nullable [] map, Slot z, Slot out);

  /** BLAS on matrices stored by rows, to which one stored by columns looks transposed. */
  static void gemm(Slot a, Matrix storedA, Slot b, Matrix storedB, double beta, Matrix out) {
    out.gemm(1, storedB, b.rowStep() != 1, storedA, a.rowStep() != 1, beta);
  }

  /** A slot as it is stored, in a buffer that holds it from {@code offset} on. */
  final Matrix stored(Slot slot, Matrix holder, int offset) {
    boolean byColumns = slot.rowStep() == 1;
    int runs = byColumns ? columns(slot) : rows(slot);
    int length = byColumns ? rows(slot) : columns(slot);
    int stride = runs == 1 ? length : byColumns ? slot.columnStep() : slot.rowStep();
    return holder.reshape(offset, runs, stride).block(0, 0, runs, length);
  }
}
