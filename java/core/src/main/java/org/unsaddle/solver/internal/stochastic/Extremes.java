package org.unsaddle.solver.internal.stochastic;

import java.util.random.RandomGenerator;
import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;

/** The extreme Ritz values of a Hessian; zeros if a product is not finite. */
record Extremes(double lowest, double highest) {
  private static final int FEW_PRODUCTS = 5;

  /** From a few products with the Hessian of {@code batch} at {@code point}. */
  static Extremes of(
      Oracle oracle, Batch batch, double[] point, Engine engine, RandomGenerator random) {
    Hessian hessian =
        Hessian.of(point.length, (v, out) -> oracle.hessianProduct(batch, point, v, out));
    return of(hessian, FEW_PRODUCTS, engine, random.nextLong());
  }

  static Extremes of(Hessian hessian, int products, Engine engine, long seed) {
    Lanczos lanczos = new Lanczos(hessian, engine, seed);
    do {
      if (!lanczos.step()) {
        return new Extremes(0, 0);
      }
    } while (lanczos.steps() < Math.min(hessian.dimension(), products) && lanczos.beta() > 0);
    return new Extremes(lanczos.smallest(), lanczos.largest());
  }

  double norm() {
    return Math.max(Math.abs(lowest), Math.abs(highest));
  }
}
