package org.unsaddle.solver.internal;

import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.Spectrum;
import org.unsaddle.solver.internal.run.Run;

/** The extreme eigenvalues of a Hessian: by LAPACK for few unknowns, else by Lanczos. */
public record HessianSpectrum(double smallest, double largest, double error) implements Spectrum {
  private static final int LARGEST_FORMED = 500;
  private static final int MOST_STEPS = 3000;
  private static final double ACCURACY = 1e-8;

  /** Measures the Hessian of the run's objective at x. */
  public static Spectrum at(Run run, double[] x) {
    Oracle oracle = run.oracle();
    if (oracle.kind() == Kind.STREAM) {
      throw new IllegalArgumentException("a stream has no full Hessian; certify the point instead");
    }
    try (LocalCurvature local =
        new LocalCurvature(oracle.hessianAt(Batch.ALL, x), oracle.traits(), run.engine())) {
      return x.length <= LARGEST_FORMED ? byLapack(local, x) : byLanczos(local, run);
    }
  }

  private static Spectrum byLapack(LocalCurvature local, double[] x) {
    Matrix matrix = local.matrix();
    double[] entries = new double[x.length * x.length];
    matrix.mirrorLower();
    matrix.read(entries);
    requireFinite(Vectors.isFinite(entries));
    double[] values = matrix.eigen();
    double rounding = x.length * Math.ulp(Vectors.maxAbs(values));
    return new HessianSpectrum(values[0], values[x.length - 1], local.error() + rounding);
  }

  private static Spectrum byLanczos(LocalCurvature local, Run run) {
    Lanczos lanczos = new Lanczos(local.operator(), run.engine(), run.random().nextLong());
    for (int steps = 32; ; steps += steps / 4) {
      do {
        requireFinite(lanczos.step());
      } while (lanczos.steps() < steps && lanczos.beta() > 0);
      double residual = Math.max(lanczos.lowest().residual(), lanczos.highest().residual());
      double norm = Math.max(-lanczos.smallest(), lanczos.largest());
      if (residual <= ACCURACY * norm || steps >= MOST_STEPS) {
        return new HessianSpectrum(lanczos.smallest(), lanczos.largest(), residual + local.error());
      }
    }
  }

  private static void requireFinite(boolean finite) {
    if (!finite) {
      throw new IllegalArgumentException("the Hessian is not finite at this point");
    }
  }
}
