package org.unsaddle.solver.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.claims.RobustRegression;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.TracePoint;

/** The default solver on sums of very many terms. */
class SampledDescentTest {
  private static final int TERMS = 60_000;

  @Test
  void reachesTheMinimumOfAUsersSumInFewPasses() {
    RobustRegression problem = new RobustRegression(TERMS, 6, 0.95);
    Options options = Options.defaults().withEps(1e-6).withEpsH(1e-3);
    Result result = Unsaddle.minimize(problem.objective(), problem.start(), options);
    assertTrue(result.isCertified(), result.message());
    assertEquals("SCSG in the metric", result.method());
    assertArrayEquals(problem.planted(), result.x(), 0.06);
    assertTrue(passesTo(1e-6, result) <= 15, "passes: " + passesTo(1e-6, result));
  }

  @Test
  void agreesWithFullPassesOnAModelAndOnAnyNumberOfThreads() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[TERMS][];
    double[] labels = new double[TERMS];
    for (int i = 0; i < TERMS; i++) {
      double shared = random.nextGaussian();
      rows[i] = random.doubles(20, -1, 1).map(entry -> shared + entry).toArray();
      labels[i] = Math.signum(rows[i][0] - rows[i][1] + shared + random.nextGaussian());
    }
    try (Dataset data = Dataset.of(Rows.of(rows), Labels.of(labels))) {
      Model model = Models.classify(data).withLoss(Loss.SIGMOID).withL2(1e-3);
      double[] zero = new double[model.dimension()];
      Result sampled = Unsaddle.minimize(model, zero, Options.defaults().withThreads(1));
      Result full = Unsaddle.minimize(model, zero, Options.defaults().withSolver("lbfgs"));
      assertTrue(sampled.isCertified() && sampled.method().startsWith("SCSG"), sampled.method());
      assertEquals(full.value(), sampled.value(), 1e-10);
      Result parallel = Unsaddle.minimize(model, zero, Options.defaults().withThreads(3));
      assertArrayEquals(sampled.x(), parallel.x());
    }
  }

  /** One term in all has the second unknown, so that samples miss it. */
  @Test
  void givesWayToFullPassesWhereSamplesMislead() {
    Objective f =
        Objective.finiteSum(
            2,
            TERMS,
            (x, batch, gradient) -> {
              double sum = 0;
              for (int i : batch) {
                double[] a = {1 + i % 3, i == 77 ? 1e5 : 0};
                double r = Vectors.dot(a, x) - 2 * a[0] + a[1];
                Vectors.axpy(r / batch.length, a, gradient);
                sum += r * r / 2;
              }
              return sum / batch.length;
            });
    Result result = Unsaddle.minimize(f, new double[2], Options.defaults());
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {2, -1}, result.x(), 1e-6, Arrays.toString(result.x()));
  }

  private static double passesTo(double eps, Result result) {
    return result.trace().stream()
        .filter(point -> point.gradientNorm() <= eps)
        .mapToDouble(TracePoint::passes)
        .findFirst()
        .orElseThrow();
  }
}
