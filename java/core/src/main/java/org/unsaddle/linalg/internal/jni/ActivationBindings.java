package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/activation_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "activation_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class ActivationBindings {
  private ActivationBindings() {}

  public static native void activate(
      int isa,
      boolean softplus,
      int rows,
      int width,
      double[] x,
      int biasAt,
      double[] values,
      double[] slopes);
}
