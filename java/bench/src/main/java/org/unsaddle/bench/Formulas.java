package org.unsaddle.bench;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.unsaddle.Unsaddle;
import org.unsaddle.io.DataFiles;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/**
 * Times one of {@link FormulaProblems}, prints JSON, and saves its answers for the peer to check.
 */
public final class Formulas {
  private static final long MEASURED_NANOS = 700_000_000;

  private Formulas() {}

  /**
   * The arguments are a problem, its folder and the images; then "passes" and a back end, or
   * "solve" with ε, ε_H and the most seconds.
   */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[1]);
    FormulaProblems problems = new FormulaProblems(folder, Path.of(args[2]));
    Objective objective = problems.named(args[0]);
    double[] x = problems.vector("start");
    JsonObject report = new JsonObject();
    if (args[3].equals("solve")) {
      Options options =
          Options.defaults()
              .withEps(Double.parseDouble(args[4]))
              .withEpsH(Double.parseDouble(args[5]))
              .withMaxSeconds(Double.parseDouble(args[6]));
      long began = System.nanoTime();
      Result result = Unsaddle.minimize(objective, x, options);
      report.addProperty("seconds", (System.nanoTime() - began) * 1e-9);
      report.addProperty("certified", result.isCertified());
      report.addProperty("message", result.message());
      report.addProperty("gradients", result.counts().gradients() + result.counts().values());
      report.addProperty("products", result.counts().hessianProducts());
      DataFiles.writeNpy(folder.resolve("x.npy"), result.x());
    } else {
      double[] v = problems.vector("direction");
      double[] out = new double[x.length];
      try (Engine engine = Engine.open(Backend.valueOf(args[4].toUpperCase(Locale.ROOT)), 0);
          Oracle oracle = OracleSource.of(objective).open(engine)) {
        report.addProperty("gradient", milliseconds(() -> oracle.evaluate(Batch.ALL, x, out)));
        DataFiles.writeNpy(folder.resolve("gradient.npy"), out);
        report.addProperty(
            "product", milliseconds(() -> oracle.hessianProduct(Batch.ALL, x, v, out)));
        DataFiles.writeNpy(folder.resolve("product.npy"), out);
      }
    }
    System.out.println(report);
  }

  /** The median time of a call, leaving out the first third of the calls. */
  private static double milliseconds(Runnable call) {
    double[] times = new double[3000];
    int count = 0;
    for (long start = System.nanoTime(); count < times.length; ) {
      long began = System.nanoTime();
      call.run();
      times[count++] = (System.nanoTime() - began) * 1e-6;
      if (count >= 4 && System.nanoTime() - start > MEASURED_NANOS) {
        break;
      }
    }
    Arrays.sort(times, count / 3, count);
    return times[(count / 3 + count) / 2];
  }
}
