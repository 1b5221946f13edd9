package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.MemberGetter;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/**
 * Binds native/src/row_kernels.h. Arrays are lent, not copied, which holds up the collector: keep
 * each call to milliseconds.
 */
@Platform(include = "row_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class RowBindings {
  private static final String ROWS = "const unsaddle::Rows*";
  private static final String DOUBLES = "double*";

  private RowBindings() {}

  public static native double sweep(
      int isa,
      @Cast(ROWS) long rows,
      int kind,
      int loss,
      double scale,
      boolean intercept,
      boolean defer,
      int[] batch,
      int from,
      int to,
      double[] labels,
      double[] x,
      double[] second,
      double[] perRow,
      double[] out);

  public static native void scatter(
      int isa,
      @Cast(ROWS) long rows,
      boolean squares,
      int[] batch,
      int from,
      int to,
      double[] coefficients,
      int low,
      int high,
      double[] sum);

  public static native void gather(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      int first,
      int count,
      double[] factors,
      @Cast(DOUBLES) long out,
      int stride);

  @Name("sparse_multiply")
  public static native void sparseMultiply(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      int first,
      int count,
      @Cast(DOUBLES) long u,
      int uStride,
      int width,
      @Cast(DOUBLES) long out,
      int outStride);

  @Name("sparse_add_transposed")
  public static native void sparseAddTransposed(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      int first,
      int count,
      @Cast(DOUBLES) long z,
      int zStride,
      int width,
      int low,
      int high,
      @Cast(DOUBLES) long out,
      int outStride);

  @MemberGetter
  @Name("kGramScratchBytes")
  public static native int gramScratchBytes();

  @Name("add_gram")
  public static native void addGram(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      double[] weights,
      int count,
      int low,
      int high,
      @Cast(DOUBLES) long out,
      int stride,
      @Cast("void*") long scratch);
}
