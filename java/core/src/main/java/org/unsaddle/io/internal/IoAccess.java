package org.unsaddle.io.internal;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.io.Schema;

/** Opens up the public options and schema to readers in other modules. */
public abstract class IoAccess {
  private static volatile @Nullable IoAccess instance;

  /** For the one subclass, in {@link DataFiles}. */
  protected IoAccess() {}

  /** Called once, as {@link DataFiles} is initialised. */
  public static void register(IoAccess access) {
    instance = access;
  }

  /** The one instance. */
  public static IoAccess get() {
    try {
      MethodHandles.lookup().ensureInitialized(DataFiles.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
    return Objects.requireNonNull(instance);
  }

  /** A copy of the values behind some options. */
  public abstract ReadSettings settings(ReadOptions options);

  /** The options with these values, which they take over. */
  public abstract ReadOptions options(ReadSettings settings);

  /** The layout that a schema holds. */
  public abstract RowLayout layout(Schema schema);

  /** The schema that holds a layout. */
  public abstract Schema schema(RowLayout layout);
}
