package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/float_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "float_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class FloatBindings {
  private FloatBindings() {}

  @Name("float_gather")
  public static native void gather(
      int isa,
      @Cast("const unsaddle::Rows*") long rows,
      int[] batch,
      int from,
      int to,
      float[] out,
      int stride);

  @Name("float_multiply")
  public static native void multiply(
      int isa,
      int into,
      int from,
      int to,
      int depth,
      int strips,
      float[] a,
      int aStride,
      float[] b,
      float[] out,
      int outStride);

  @Name("float_activate")
  public static native void activate(
      int isa,
      boolean softplus,
      int from,
      int to,
      int strips,
      float[] values,
      float[] slopes,
      int stride);

  @Name("float_adam")
  public static native void adam(
      int isa,
      int from,
      int to,
      int inputs,
      int strips,
      int count,
      float[] a,
      int aStride,
      float[] deltas,
      int deltaStride,
      float l2,
      float momentum,
      float memory,
      float step,
      float averaging,
      float[] state);
}
