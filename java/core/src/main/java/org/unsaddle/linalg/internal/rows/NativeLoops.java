package org.unsaddle.linalg.internal.rows;

import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.backend.InstructionSet;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.jni.RowBindings;
import org.unsaddle.linalg.internal.memory.Memory;

/** The row loops in C++. */
final class NativeLoops implements RowLoops {
  private final int isa;
  private final long table;
  private final boolean sparse;

  NativeLoops(RowMatrix rows, int isa) {
    this.isa = isa;
    table = rows.table();
    sparse = rows.isSparse();
  }

  @Override
  public double sweep(RowPass pass, int from, int to, double[] sum, int worker) {
    return run(pass, false, from, to, sum);
  }

  @Override
  public double coefficients(RowPass pass, int from, int to, double[] coefficients, int worker) {
    return run(pass, true, from, to, coefficients);
  }

  private double run(RowPass pass, boolean defer, int from, int to, double[] out) {
    return RowBindings.sweep(
        isa,
        table,
        pass.kind.ordinal(),
        pass.loss == null ? 0 : pass.loss.ordinal(),
        pass.scale,
        pass.intercept,
        defer,
        pass.batch,
        from,
        to,
        orNull(pass.labels),
        orNull(pass.x),
        orNull(pass.second),
        orNull(pass.perRow),
        orNull(out));
  }

  @Override
  public void scatter(
      RowPass pass,
      int from,
      int to,
      double[] coefficients,
      int low,
      int high,
      double[] sum,
      int worker) {
    boolean squares = pass.kind == RowPass.Kind.SQUARES;
    RowBindings.scatter(isa, table, squares, pass.batch, from, to, coefficients, low, high, sum);
  }

  @Override
  public void gather(int @Nullable [] batch, int first, double @Nullable [] factors, Matrix out) {
    RowBindings.gather(isa, table, batch, first, out.rows(), factors, out.address(), out.stride());
    Reference.reachabilityFence(out);
  }

  @Override
  public void sparseMultiply(int @Nullable [] batch, int first, Matrix u, Matrix out) {
    RowBindings.sparseMultiply(
        isa,
        table,
        batch,
        first,
        out.rows(),
        u.address(),
        u.stride(),
        u.columns(),
        out.address(),
        out.stride());
    Reference.reachabilityFence(u);
    Reference.reachabilityFence(out);
  }

  @Override
  public void sparseAddTransposed(
      int @Nullable [] batch, int first, Matrix z, int low, int high, Matrix out) {
    RowBindings.sparseAddTransposed(
        isa,
        table,
        batch,
        first,
        z.rows(),
        z.address(),
        z.stride(),
        z.columns(),
        low,
        high,
        out.address(),
        out.stride());
    Reference.reachabilityFence(z);
    Reference.reachabilityFence(out);
  }

  @Override
  public boolean hasDenseGram() {
    return isa != InstructionSet.BASELINE.ordinal();
  }

  @Override
  public void addGram(
      int[] batch,
      double @Nullable [] weights,
      int count,
      int low,
      int high,
      Matrix out,
      Memory scratch) {
    RowBindings.addGram(
        isa,
        table,
        batch,
        weights,
        count,
        low,
        high,
        out.address(),
        out.stride(),
        scratch.address());
    Reference.reachabilityFence(out);
    Reference.reachabilityFence(scratch);
  }

  @Override
  public Memory gramScratch() {
    return Memory.allocate(sparse ? 0 : RowBindings.gramScratchBytes(), true);
  }

  private static double @Nullable [] orNull(double[] array) {
    return array == RowPass.NONE ? null : array;
  }
}
