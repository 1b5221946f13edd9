package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Run;

/**
 * Minimal residual smoothing: a running mean of the iterates, weighted to make the same mean of
 * their gradients short. A descent minimises f and not the gradient, whose norm swings from step to
 * step. So where it is slow, the mean meets a given ε well before any iterate does.
 */
final class ResidualSmoothing {
  /** An iterate whose gradient is this many times ε would get no weight to speak of. */
  private static final double NEAR = 8;

  private final Run run;
  private final VectorKernels vectors;
  private @Nullable Iterate mean;
  private double squares;
  private boolean begun;

  ResidualSmoothing(Run run, VectorKernels vectors) {
    this.run = run;
    this.vectors = vectors;
  }

  /** Adds an iterate with this gradient norm. Returns the mean if a call shows that it meets ε. */
  @Nullable Iterate add(Iterate at, double norm) {
    if (!(norm <= NEAR * run.eps())) {
      begun = false;
      return null;
    }
    Iterate smooth = mean != null ? mean : new Iterate(at.x.length);
    mean = smooth;
    if (!begun) {
      begun = true;
      smooth.copyFrom(at);
      squares = norm * norm;
      return null;
    }
    double cross = vectors.dot(smooth.gradient, at.gradient);
    double least = (squares - cross) / (squares - 2 * cross + norm * norm);
    double weight = least > 0 ? Math.min(1, least) : 0;
    vectors.combine(1 - weight, smooth.x, weight, at.x, smooth.x);
    double[] gradient = smooth.gradient;
    squares = vectors.combine(1 - weight, gradient, weight, at.gradient, gradient, gradient);
    if (!(Math.sqrt(squares) <= run.eps())) {
      return null;
    }
    // The mean of the gradients is the gradient of the mean only as far as f is quadratic.
    boolean lower = smooth.evaluate(run.oracle(), Batch.ALL) && smooth.value < run.startValue();
    begun = false;
    return lower && vectors.norm(gradient) <= run.eps() ? smooth : null;
  }
}
