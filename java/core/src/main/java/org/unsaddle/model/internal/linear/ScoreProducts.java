package org.unsaddle.model.internal.linear;

import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.jni.ScoreBindings;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/**
 * Products of a block of rows A with weights W, which have one row for each class. For one thread.
 * Dense rows on the native back end have kernels of their own; all others go by Wᵀ.
 */
final class ScoreProducts implements AutoCloseable {
  private final Engine engine;
  private final RowMatrix rows;
  private final int classes;
  private final RowKernels kernels;
  private final Matrix block;

  ScoreProducts(Engine engine, RowMatrix rows, int classes) {
    this.engine = engine;
    this.rows = rows;
    this.classes = classes;
    kernels = new RowKernels(engine, rows);
    block = engine.matrix(isTransposed(engine, rows) ? ScoreBindings.MOST_ROWS : 0, classes);
  }

  /** Whether the matrices that these products take hold Wᵀ. */
  static boolean isTransposed(Engine engine, RowMatrix rows) {
    return rows.isSparse() || engine.backend() != Backend.NATIVE;
  }

  /** Writes A·Wᵀ by rows, for {@code count} positions from {@code first} on. */
  void multiply(Matrix weights, int @Nullable [] batch, int first, int count, double[] scores) {
    if (isTransposed(engine, rows)) {
      Matrix part = block.rowRange(0, count);
      kernels.multiply(weights, batch, first, part);
      part.read(scores);
      return;
    }
    check(weights, batch, first, count, scores);
    ScoreBindings.scores(
        engine.isa(),
        rows.table(),
        batch,
        first,
        count,
        weights.address(),
        weights.stride(),
        classes,
        scores);
    Reference.reachabilityFence(weights);
  }

  /** Adds scoresᵀ·A to {@code sum}. */
  void addTransposed(double[] scores, int @Nullable [] batch, int first, int count, Matrix sum) {
    if (isTransposed(engine, rows)) {
      Matrix part = block.rowRange(0, count);
      part.write(scores);
      kernels.multiplyTransposed(part, batch, first, 1, sum);
      return;
    }
    check(sum, batch, first, count, scores);
    ScoreBindings.addRows(
        engine.isa(),
        rows.table(),
        batch,
        first,
        count,
        scores,
        classes,
        sum.address(),
        sum.stride());
    Reference.reachabilityFence(sum);
  }

  private void check(
      Matrix byClass, int @Nullable [] batch, int first, int count, double[] scores) {
    Objects.checkIndex(count - 1, ScoreBindings.MOST_ROWS);
    Checks.batch(batch, first, count, rows.rows());
    Checks.atLeast("scores", scores, (long) count * classes);
    byClass.requireShape("The weights", classes, rows.columns());
    byClass.requireOn(engine.arena());
  }

  @Override
  public void close() {
    block.close();
  }
}
