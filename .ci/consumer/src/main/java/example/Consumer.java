package example;

import java.nio.file.Path;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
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

    // The file's variances are 2 and 1/2, and the minimum is minus a quarter of 2 squared.
    try (Rows rows = DataFiles.readMatrix(Path.of(args[0]))) {
      Result best = pca(rows, Backend.AUTO);
      Result plain = pca(rows, Backend.JAVA);
      System.out.println(
          "certified on " + best.backend().label() + " and " + plain.backend().label());
    }
  }

  private static Result pca(Rows rows, Backend backend) {
    Options options = Options.defaults().withBackend(backend);
    Result result = Unsaddle.minimize(Models.pca(rows).withRank(1), new double[2], options);
    requireValue(-1, result);
    return result;
  }

  private static void requireValue(double expected, Result result) {
    if (!result.isCertified() || Math.abs(result.value() - expected) > 1e-6) {
      throw new AssertionError(result.value() + ": " + result.message());
    }
  }
}
