package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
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
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Sketch;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

class LinearCurvatureTest {
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theLowerBoundsAreNeverAboveTheHessian(Backend backend) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] a = Samples.rows(random, 2000, 12, 1);
    try (Engine engine = Engine.open(backend, 2)) {
      for (int trial = 0; trial < 24; trial++) {
        double[] x = Samples.normal(random, 13, 4);
        Model model =
            noisySplit(random, a, x)
                .withIntercept(trial % 2 == 0)
                .withL2(trial % 3 == 0 ? 0 : 0.01);
        int d = model.dimension();
        try (Oracle oracle = OracleSource.of(model).open(engine);
            Hessian hessian = oracle.hessianAt(Batch.ALL, Arrays.copyOf(x, d));
            Matrix exact = hessian.form();
            Matrix gap =
                hessian.formLowerBound(trial < 4 ? 0 : Math.pow(10, trial / 4 - 5), trial >= 19)) {
          for (int at = 0; at < d * d; at++) {
            gap.set(at / d, at % d, exact.get(at / d, at % d) - gap.get(at / d, at % d));
          }
          assertTrue(gap.eigen()[0] > 0);
          assertTrue(hessian.floor() <= exact.eigen()[0]);
        }
      }
    }
  }

  /** With equal rows of negative weight the trace is the only eigenvalue, so no slack is left. */
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theBoundsCountEveryRowThatBendsDown(Backend backend) {
    double[][] a = new double[100][];
    Arrays.fill(a, new double[] {0.6, 0.8});
    int[] labels = new int[a.length];
    a[0] = new double[2];
    labels[0] = 1;
    Model model =
        Models.classify(Dataset.of(Rows.of(a), Labels.of(labels)))
            .withLoss(Loss.SIGMOID)
            .withIntercept(false)
            .withL2(0.02);
    double[] x = {1.2, 1.6};
    double s = 1 / (1 + Math.exp(-2));
    double lowest = 0.02 + 0.99 * s * (1 - s) * (1 - 2 * s);
    try (Engine engine = Engine.open(backend, 1);
        Oracle oracle = OracleSource.of(model).open(engine);
        Hessian hessian = oracle.hessianAt(Batch.ALL, x);
        Matrix bound = hessian.formLowerBound(10, false)) {
      for (double claimed : new double[] {hessian.floor(), bound.eigen()[0]}) {
        assertTrue(claimed <= lowest);
        assertEquals(lowest, claimed, 1e-6);
      }
    }
    Options loose = Options.defaults().withBackend(backend).withEps(1);
    assertTrue(Unsaddle.certify(model, x, loose.withEpsH(-1.001 * lowest)).isCertified());
    assertFalse(Unsaddle.certify(model, x, loose.withEpsH(-0.999 * lowest)).isCertified());
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void entriesWhoseSquaresUnderflowStillBendDown(Backend backend) {
    Dataset data =
        Dataset.of(Rows.of(new double[][] {{1e-170}, {1e-170}}), Labels.of(new double[] {0, 1}));
    ScalarLoss cap =
        ScalarLoss.of((m, y) -> -1e300 * m * m / 2, (m, y) -> -1e300 * m, (m, y) -> -1e300);
    Model model = Models.linear(data, cap).withIntercept(false).withL2(0);
    double[] x = {0};
    try (Engine engine = Engine.open(backend, 1);
        Oracle oracle = OracleSource.of(model).open(engine);
        Hessian hessian = oracle.hessianAt(Batch.ALL, x)) {
      assertTrue(hessian.floor() <= -1e-40);
    }
    Options strict = Options.defaults().withBackend(backend).withEpsH(1e-41);
    assertFalse(Unsaddle.certify(model, x, strict).isCertified());
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aHessianBelongsToItsPointWhateverWasEvaluatedBefore(Backend backend) {
    SplittableRandom random = new SplittableRandom(4);
    double[][] points = {Samples.normal(random, 6, 1), Samples.normal(random, 6, 1), new double[6]};
    Model model = noisySplit(random, Samples.rows(random, 300, 5, 1), points[0]);
    double[] v = Samples.normal(random, 6, 1);
    double[] expected = new double[6];
    double[] actual = new double[6];
    try (Engine engine = Engine.open(backend, 2);
        Oracle oracle = OracleSource.of(model).open(engine)) {
      for (int trial = 0; trial < 60; trial++) {
        if (random.nextBoolean()) {
          oracle.evaluate(Batch.ALL, points[random.nextInt(3)], actual);
        }
        if (random.nextBoolean()) {
          oracle.preconditioner(points[random.nextInt(2)], 0, trial).close();
        }
        double[] x = points[random.nextInt(3)];
        try (Hessian hessian = oracle.hessianAt(Batch.ALL, x)) {
          oracle.evaluate(Batch.ALL, points[random.nextInt(3)], actual);
          hessian.multiply(v, actual);
        }
        oracle.hessianProduct(Batch.ALL, x, v, expected);
        assertArrayEquals(expected, actual, 1e-14);
      }
    }
  }

  @Test
  void sketchesAverageToTheHessian() {
    SplittableRandom random = new SplittableRandom(5);
    double[] x = Samples.normal(random, 6, 3);
    Model model = noisySplit(random, Samples.rows(random, 1000, 5, 1), x).withL2(0.01);
    double[] expected = new double[6];
    double[] product = new double[6];
    double[] mean = new double[6];
    int draws = 2000;
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = OracleSource.of(model).open(engine)) {
      for (int seed = 0; seed < draws; seed++) {
        try (Sketch sketch = oracle.sketchAt(x, 200, seed)) {
          assertTrue(sketch.terms() <= 200);
          sketch.hessian().multiply(x, product);
          Vectors.axpy(1.0 / draws, product, mean);
        }
      }
      oracle.hessianProduct(Batch.ALL, x, x, expected);
    }
    assertArrayEquals(expected, mean, 0.01 * Vectors.norm(expected));
  }

  private static Model noisySplit(SplittableRandom random, double[][] a, double[] normal) {
    int[] labels =
        Arrays.stream(a)
            .mapToInt(row -> Samples.dot(row, normal) + 3 * random.nextGaussian() > 0 ? 1 : 0)
            .toArray();
    return Models.classify(Dataset.of(Rows.of(a), Labels.of(labels))).withLoss(Loss.SIGMOID);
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
