package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/mappings.h. */
@Platform(include = "mappings.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
public final class MappingBindings {
  private MappingBindings() {}

  @Name("guard_mapping")
  public static synchronized native int guard(long address, long bytes);

  @Name("mapping_failed")
  public static native @Cast("bool") boolean failed(int guard);

  @Name("release_mapping")
  public static synchronized native void release(int guard);
}
