package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/formula_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "formula_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class FormulaBindings {
  private static final String ROWS = "const unsaddle::Rows*";
  private static final String DOUBLES = "double*";

  private FormulaBindings() {}

  public static native void entrywise(
      int isa,
      int[] code,
      int length,
      @Cast(DOUBLES) long memory,
      int scratch,
      int tileRows,
      int tileColumns,
      int top,
      int bottom,
      int left,
      int right);

  @Name("zero_entries")
  public static native void zero(int isa, @Cast(DOUBLES) long out, int count);

  @Name("copy_scaled")
  public static native void copy(
      int isa,
      int rows,
      int columns,
      double factor,
      @Cast(DOUBLES) long in,
      int inStride,
      boolean add,
      @Cast(DOUBLES) long out,
      int outStride);

  @Name("gather_rows")
  public static native void gather(
      int isa,
      @Cast(DOUBLES) long source,
      int width,
      int[] indices,
      int first,
      int count,
      @Cast(DOUBLES) long out,
      int stride);

  @Name("scatter_rows")
  public static native void scatter(
      int isa,
      @Cast(DOUBLES) long in,
      int stride,
      int[] indices,
      int first,
      int count,
      @Cast(DOUBLES) long target,
      int width);

  @Name("reduce_rows")
  public static native void reduceRows(
      int isa,
      boolean maximum,
      int rows,
      int columns,
      @Cast(DOUBLES) long in,
      int stride,
      @Cast(DOUBLES) long out);

  @Name("sum_columns")
  public static native void sumColumns(
      int isa,
      int rows,
      int columns,
      @Cast(DOUBLES) long in,
      int stride,
      boolean add,
      @Cast(DOUBLES) long out);

  @Name("multiply_small")
  public static native void multiply(
      int isa,
      int rows,
      int columns,
      int depth,
      @Cast(DOUBLES) long a,
      int aRowStep,
      int aColumnStep,
      @Cast(DOUBLES) long b,
      int bRowStep,
      int bColumnStep,
      boolean add,
      @Cast(DOUBLES) long out,
      int stride);

  @Name("data_columns")
  public static native void dataColumns(
      int isa,
      @Cast(ROWS) long rows,
      int[] indices,
      int first,
      int count,
      @Cast(DOUBLES) long out,
      int stride);

  @Name("data_multiply")
  public static native void dataMultiply(
      int isa,
      @Cast(ROWS) long rows,
      int[] indices,
      int first,
      int count,
      @Cast(DOUBLES) long u,
      int width,
      @Cast(DOUBLES) long out,
      int stride);

  @Name("data_add_transposed")
  public static native void dataAddTransposed(
      int isa,
      @Cast(ROWS) long rows,
      int[] indices,
      int first,
      int count,
      @Cast(DOUBLES) long z,
      int stride,
      int width,
      @Cast(DOUBLES) long out);
}
