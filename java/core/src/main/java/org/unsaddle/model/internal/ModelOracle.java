package org.unsaddle.model.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Structure;

/** A finite sum with exact Hessian products. */
public abstract class ModelOracle implements Oracle {
  private final long terms;
  private final int dimension;

  protected ModelOracle(long terms, int dimension) {
    this.terms = terms;
    this.dimension = dimension;
  }

  /** A batch as the kernels take it: null for all terms. */
  public static int @Nullable [] indices(Batch batch) {
    return batch.isAll() ? null : batch.indices();
  }

  /** The number of terms in a batch. */
  public final int count(Batch batch) {
    return Math.toIntExact(batch.sizeOf(terms));
  }

  @Override
  public final int dimension() {
    return dimension;
  }

  @Override
  public final Kind kind() {
    return Kind.FINITE_SUM;
  }

  @Override
  public final long terms() {
    return terms;
  }

  @Override
  public Structure structure() {
    return Structure.MODEL;
  }

  @Override
  public final boolean hasExactHessian() {
    return true;
  }
}
