package org.unsaddle.formula.internal.kernel;

import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.jni.FormulaBindings;
import org.unsaddle.linalg.internal.jni.RowBindings;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/** The loops in C++. */
final class NativeKernels extends Kernels {
  /** A product of whole matrices with this many multiply-adds goes to OpenBLAS, on all threads. */
  private static final long BLAS_WORK = 1 << 19;

  private final int isa;
  private final Map<RowMatrix, Long> tables = new IdentityHashMap<>();

  NativeKernels(WorkMemory workspace) {
    super(workspace);
    isa = workspace.engine().isa();
  }

  private long address(Slot slot) {
    return workspace.matrix().address() + (long) at(slot) * Double.BYTES;
  }

  private long table(RowMatrix data, int @Nullable [] map) {
    locate(map);
    return tables.computeIfAbsent(data, RowMatrix::table);
  }

  @Override
  public void run(Chain chain, int top, int bottom, int left, int right) {
    FormulaBindings.entrywise(
        isa,
        chain.code,
        chain.code.length,
        workspace.matrix().address(),
        scratch,
        chain.tileRows,
        chain.tileColumns,
        top,
        bottom,
        left,
        right);
  }

  @Override
  public void zero(Slot out) {
    FormulaBindings.zero(isa, address(out), out.columns() * out.columnStep());
  }

  @Override
  public void copy(double factor, Slot in, boolean add, Slot out) {
    FormulaBindings.copy(
        isa,
        rows(in),
        in.columns(),
        factor,
        address(in),
        in.columnStep(),
        add,
        address(out),
        out.columnStep());
  }

  @Override
  public void transpose(Slot in, Slot out) {
    FormulaBindings.gather(
        isa, address(in), in.rows(), null, 0, in.columns(), address(out), out.columnStep());
  }

  @Override
  public void gather(Slot source, int @Nullable [] map, Slot out) {
    locate(map);
    FormulaBindings.gather(
        isa, address(source), source.rows(), indices, start, count, address(out), out.columnStep());
  }

  @Override
  public void scatter(Slot in, int @Nullable [] map, Slot target) {
    locate(map);
    FormulaBindings.scatter(
        isa, address(in), in.columnStep(), indices, start, count, address(target), target.rows());
  }

  @Override
  public void reduceRows(boolean maximum, Slot in, Slot out) {
    FormulaBindings.reduceRows(
        isa, maximum, rows(in), in.columns(), address(in), in.columnStep(), address(out));
  }

  @Override
  public void sumColumns(Slot in, boolean add, Slot out) {
    FormulaBindings.sumColumns(
        isa, rows(in), in.columns(), address(in), in.columnStep(), add, address(out));
  }

  @Override
  public void multiply(Slot a, Slot b, boolean add, Slot out) {
    int depth = columns(a);
    if (out.space() == Slot.Space.WHOLE && (long) out.rows() * out.columns() * depth >= BLAS_WORK) {
      Matrix all = workspace.matrix();
      gemm(
          a,
          stored(a, all, at(a)),
          b,
          stored(b, all, at(b)),
          add ? 1 : 0,
          stored(out, all, at(out)));
      return;
    }
    FormulaBindings.multiply(
        isa,
        rows(out),
        out.columns(),
        depth,
        address(a),
        a.rowStep(),
        a.columnStep(),
        address(b),
        b.rowStep(),
        b.columnStep(),
        add,
        address(out),
        out.columnStep());
  }

  @Override
  public void dataColumns(RowMatrix data, int @Nullable [] map, Slot out) {
    long table = table(data, map);
    FormulaBindings.dataColumns(isa, table, indices, start, count, address(out), out.columnStep());
  }

  @Override
  public void dataRows(RowMatrix data, int @Nullable [] map, Slot out) {
    long table = table(data, map);
    RowBindings.gather(isa, table, indices, start, count, null, address(out), out.rowStep());
  }

  @Override
  public void dataMultiply(RowMatrix data, int @Nullable [] map, Slot u, Slot out) {
    long table = table(data, map);
    FormulaBindings.dataMultiply(
        isa,
        table,
        indices,
        start,
        count,
        address(u),
        out.columns(),
        address(out),
        out.columnStep());
  }

  @Override
  public void dataAddTransposed(RowMatrix data, int @Nullable [] map, Slot z, Slot out) {
    long table = table(data, map);
    FormulaBindings.dataAddTransposed(
        isa, table, indices, start, count, address(z), z.columnStep(), z.columns(), address(out));
  }
}
