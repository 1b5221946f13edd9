package org.unsaddle.curvature.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;

/** Randomised Lanczos on the full Hessian. */
final class LanczosFinder implements CurvatureFinder {
  private static final int STREAM_SAMPLES = 4096;

  @Override
  public @Nullable Direction find(Search search) {
    Oracle oracle = search.oracle();
    Batch batch =
        oracle.kind() == Kind.STREAM
            ? new Batch(oracle.terms()).draw(search.random(), STREAM_SAMPLES)
            : Batch.ALL;
    try (Hessian hessian = oracle.hessianAt(batch, search.x())) {
      return new LanczosCheck(search.engine(), search.random(), search.failureProbability())
          .run(hessian, search.epsH(), search.epsH() / 2)
          .direction();
    }
  }
}
