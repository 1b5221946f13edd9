package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/vector_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "vector_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class VectorBindings {
  private VectorBindings() {}

  @Name("vector_dot")
  public static native double dot(int isa, double[] x, double[] y, int from, int to);

  @Name("vector_combine")
  public static native double combine(
      int isa,
      double a,
      double[] x,
      double b,
      double[] y,
      double[] out,
      double[] probe,
      int from,
      int to);

  @Name("vector_sparse_combine")
  public static native void sparseCombine(
      int isa,
      int[] order,
      int[] starts,
      int[] columns,
      double[] values,
      double a,
      double b,
      double[] v,
      double c,
      double[] out,
      int from,
      int to);
}
