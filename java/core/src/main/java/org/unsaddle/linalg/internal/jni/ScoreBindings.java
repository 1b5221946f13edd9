package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.CriticalRegion;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;

/** Binds native/src/score_kernels.h. Arrays are lent, so keep each call to milliseconds. */
@Platform(include = "score_kernels.h", library = "jniunsaddle")
@Namespace("unsaddle")
@NoException
@CriticalRegion
public final class ScoreBindings {
  /** The most rows in one call. */
  public static final int MOST_ROWS = 64;

  private static final String ROWS = "const unsaddle::Rows*";
  private static final String DOUBLES = "double*";

  private ScoreBindings() {}

  @Name("row_scores")
  public static native void scores(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      int first,
      int count,
      @Cast(DOUBLES) long weights,
      int stride,
      int classes,
      double[] scores);

  @Name("softmax_rows")
  public static native double softmax(
      int isa,
      double[] scores,
      int count,
      int classes,
      int[] labels,
      double[] probabilities,
      int start);

  @Name("add_scored_rows")
  public static native void addRows(
      int isa,
      @Cast(ROWS) long rows,
      int[] batch,
      int first,
      int count,
      double[] scores,
      int classes,
      @Cast(DOUBLES) long sum,
      int stride);
}
