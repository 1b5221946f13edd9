package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/pages.h. */
@Platform(include = "pages.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
public final class PageBindings {
  private PageBindings() {}

  @Name("map_pages")
  public static native long map(long bytes);

  @Name("unmap_pages")
  public static native void unmap(long address, long bytes);
}
