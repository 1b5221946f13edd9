package org.unsaddle.solver.internal.auto;

import java.util.Arrays;
import org.unsaddle.curvature.internal.finder.ConjugateGradients;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Sketch;
import org.unsaddle.solver.internal.run.Run;

/**
 * Newton steps on the full gradient and a sketch of the Hessian, solved by a few conjugate
 * gradients. On a well-conditioned problem each gains a digit or more for little over one pass.
 */
final class SketchedNewton {
  private static final int MOST_PRODUCTS = 10;

  /** A step's system is solved to this share of the gradient. */
  private static final double RESIDUAL = 0.03;

  /** A step must shrink the gradient by this factor to be followed by another. */
  private static final double BRISK = 0.5;

  private final Run run;
  private final Oracle oracle;
  private final double[] step;
  private int products;

  SketchedNewton(Run run) {
    this.run = run;
    oracle = run.oracle();
    step = new double[run.dimension()];
  }

  /** Moves x for as long as full steps do well, or until the gradient is small. */
  void descend(double[] x) {
    Iterate at = new Iterate(x.length);
    Vectors.copy(x, at.x);
    at.evaluate(oracle, Batch.ALL);
    double previous = Double.POSITIVE_INFINITY;
    double norm = Vectors.norm(at.gradient);
    while (norm > run.eps() && norm <= BRISK * previous && findStep(at, norm)) {
      double value = at.value;
      run.accept(x, value, at.gradient);
      Vectors.axpy(-1, step, at.x);
      if (!at.evaluate(oracle, Batch.ALL)
          || !(at.value < value)
          || !Vectors.isFinite(at.gradient)) {
        return;
      }
      Vectors.copy(at.x, x);
      previous = norm;
      norm = Vectors.norm(at.gradient);
    }
  }

  /** False if there is no sketch, or it is not positive definite, or is slow to solve. */
  private boolean findStep(Iterate at, double norm) {
    int terms = oracle.traits().openingBatch();
    try (Sketch sketch = oracle.sketchAt(at.x, terms, run.random().nextLong())) {
      if (sketch == null) {
        return false;
      }
      Arrays.fill(step, 0);
      products = 0;
      double residual =
          ConjugateGradients.solve(
              sketch.hessian(),
              0,
              0,
              at.gradient,
              step,
              RESIDUAL * norm,
              () -> products++ == MOST_PRODUCTS);
      return residual <= BRISK * norm;
    }
  }
}
