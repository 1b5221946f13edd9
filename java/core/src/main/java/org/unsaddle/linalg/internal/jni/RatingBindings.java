package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/rating_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "rating_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class RatingBindings {
  private RatingBindings() {}

  @Name("sweep_nodes")
  public static native double sweepNodes(
      int isa,
      int work,
      int nodes,
      int rank,
      boolean offsets,
      int[] starts,
      int[] others,
      double[] targets,
      int from,
      int to,
      double scale,
      double l2,
      double[] x,
      double[] second,
      double[] out);

  @Name("sweep_triples")
  public static native double sweepTriples(
      int isa,
      int work,
      int nodes,
      int rank,
      boolean offsets,
      int[] ends,
      double[] targets,
      int[] batch,
      int from,
      int to,
      double scale,
      double[] x,
      double[] second,
      double[] out);

  @Name("factor_blocks")
  public static native void factorBlocks(
      int isa,
      int rank,
      boolean offsets,
      int[] starts,
      int[] others,
      int from,
      int to,
      double scale,
      double jitter,
      double shift,
      double[] x,
      double[] blocks);

  @Name("solve_blocks")
  public static native void solveBlocks(
      int isa,
      int nodes,
      int rank,
      boolean offsets,
      boolean lower,
      boolean upper,
      int from,
      int to,
      double[] blocks,
      double[] v);
}
