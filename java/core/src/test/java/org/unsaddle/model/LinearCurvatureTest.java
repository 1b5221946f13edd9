package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

class LinearCurvatureTest {
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theLowerBoundIsNeverAboveTheHessian(Backend backend) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] a = Samples.rows(random, 2000, 12, 1);
    try (Engine engine = Engine.open(backend, 2)) {
      for (int trial = 0; trial < 10; trial++) {
        double[] x = Samples.normal(random, 13, 4);
        int[] labels =
            Arrays.stream(a)
                .mapToInt(row -> Samples.dot(row, x) + 3 * random.nextGaussian() > 0 ? 1 : 0)
                .toArray();
        Model model =
            Models.classify(Dataset.of(Rows.of(a), Labels.of(labels))).withLoss(Loss.SIGMOID);
        try (Oracle oracle = OracleSource.of(model).open(engine);
            Hessian hessian = oracle.hessianAt(Batch.ALL, x);
            Matrix gap = hessian.form();
            Matrix bound = hessian.formLowerBound()) {
          for (int at = 0; at < 13 * 13; at++) {
            gap.set(at / 13, at % 13, gap.get(at / 13, at % 13) - bound.get(at / 13, at % 13));
          }
          assertTrue(gap.eigen()[0] > 0);
          assertEquals(Double.NEGATIVE_INFINITY, hessian.floor());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"30,1,0", "30,1,1e-4", "5000,0.004,1e-4"})
  void badlyScaledColumnsCostFewPasses(int columns, double density, double l2) {
    SplittableRandom random = new SplittableRandom(2);
    double[][] a = Samples.rows(random, 60_000 / (int) Math.sqrt(columns), columns, density);
    double[] signal = Samples.normal(random, columns, 0.3);
    int[] labels =
        Arrays.stream(a)
            .mapToInt(row -> Samples.dot(row, signal) + random.nextGaussian() > 0 ? 1 : 0)
            .toArray();
    for (double[] row : a) {
      for (int j = 0; j < 12; j++) {
        row[j] *= Math.pow(10, j / 2.0);
      }
    }
    Rows rows = density == 1 ? Rows.of(a) : Samples.sparse(a);
    Model model = Models.classify(Dataset.of(rows, Labels.of(labels))).withL2(l2);
    Result result =
        Unsaddle.minimize(
            model,
            model.start(0),
            Options.defaults().withEps(1e-7).withMaxEvaluations(300L * a.length));
    assertTrue(result.isCertified(), result.message());
  }

  @Test
  void theLibrarysOwnCheckSeesAWrongCurvature() {
    SplittableRandom random = new SplittableRandom(3);
    Dataset data =
        Dataset.of(
            Rows.of(Samples.rows(random, 50, 3, 1)), Labels.of(Samples.normal(random, 50, 1)));
    // A double well, whose maximum at zero the false second derivative hides.
    Model model =
        Models.linear(
            data,
            ScalarLoss.of(
                (m, y) -> Math.pow(m * m - 1, 2) / 4, (m, y) -> m * (m * m - 1), (m, y) -> 1));
    assertFalse(Unsaddle.certify(model, new double[4]).isCertified());
  }
}
