package org.unsaddle.data.internal;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/** Passes between the public {@link Rows} and the matrix behind them, which they do not show. */
public final class RowsAccess {
  private record Bridge(Function<Rows, RowMatrix> unwrap, Function<RowMatrix, Rows> wrap) {}

  private static volatile @Nullable Bridge bridge;

  private RowsAccess() {}

  /** Called once, as {@link Rows} is initialised. */
  public static void register(Function<Rows, RowMatrix> unwrap, Function<RowMatrix, Rows> wrap) {
    bridge = new Bridge(unwrap, wrap);
  }

  /** The matrix behind some rows. */
  public static RowMatrix matrix(Rows rows) {
    return bridge().unwrap.apply(rows);
  }

  /** Rows that own a matrix. */
  public static Rows rows(RowMatrix matrix) {
    return bridge().wrap.apply(matrix);
  }

  private static Bridge bridge() {
    try {
      MethodHandles.lookup().ensureInitialized(Rows.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
    return Objects.requireNonNull(bridge);
  }
}
