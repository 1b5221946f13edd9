package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/dispatch.h. Loading this class's library loads all the kernels. */
@Platform(include = "dispatch.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class DispatchBindings {
  private DispatchBindings() {}

  @Name("best_instruction_set")
  public static native int bestInstructionSet();

  @Name("same_array")
  public static native @Cast("bool") boolean sameArray(double[] first, double[] second);
}
