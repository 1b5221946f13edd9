package example;

import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Result;

/** Leaves two saddles: one of its own function, and one of a model that runs on the kernels. */
public final class Consumer {
  private Consumer() {}

  public static void main(String[] args) {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = x[0];
              gradient[1] = x[1] * x[1] * x[1] - x[1];
              return x[0] * x[0] / 2 - x[1] * x[1] / 2 + Math.pow(x[1], 4) / 4;
            });
    requireValue(-0.25, Unsaddle.minimize(f, new double[] {1, 0}));

    // The variances are 2 and 1/2, and the minimum is minus a quarter of the larger one's square.
    try (Rows rows = Rows.of(new double[][] {{2, 0}, {-2, 0}, {0, 1}, {0, -1}})) {
      Result pca = Unsaddle.minimize(Models.pca(rows).withRank(1), new double[2]);
      requireValue(-1, pca);
      System.out.println(pca.status().label() + " on " + pca.backend().label());
    }
  }

  private static void requireValue(double expected, Result result) {
    if (!result.isCertified() || Math.abs(result.value() - expected) > 1e-6) {
      throw new AssertionError(result.value() + ": " + result.message());
    }
  }
}
