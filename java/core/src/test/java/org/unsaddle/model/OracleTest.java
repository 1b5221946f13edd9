package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.Samples.Sample;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

class OracleTest {
  private static final double STEP = 1e-5;
  private static final List<Sample> SAMPLES = Samples.all();

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void everyModelAgreesWithItsFormulaAndWithFiniteDifferences(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (Sample sample : SAMPLES) {
        check(engine, sample);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void modelsThatSpanManyBlocksAgreeToo(Backend backend) {
    try (Engine engine = Engine.open(backend, 2)) {
      for (Sample sample : large()) {
        check(engine, sample);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theThreadCountChangesNoBit(Backend backend) {
    for (Sample sample : large()) {
      double[] serial = everything(backend, 1, sample);
      assertArrayEquals(serial, everything(backend, 2, sample), sample.name());
      assertArrayEquals(serial, everything(backend, 8, sample), sample.name());
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void thePreconditionersTwoSolvesAreTransposes(Engines.Choice choice) {
    SplittableRandom random = new SplittableRandom(3);
    try (Engine engine = choice.open(2)) {
      for (Sample sample : SAMPLES) {
        try (Oracle oracle = OracleSource.of(sample.model()).open(engine)) {
          int d = oracle.dimension();
          double[] a = Samples.normal(random, d, 1);
          double[] b = Samples.normal(random, d, 1);
          try (Preconditioner factor =
              oracle.preconditioner(Samples.normal(random, d, 0.3), 1e-3, 1)) {
            assertEquals(
                oracle.traits().preconditionerCost() == Traits.NEVER,
                factor == null,
                sample.name());
            if (factor != null) {
              double[] lower = a.clone();
              double[] upper = b.clone();
              double[] both = a.clone();
              factor.solveLower(lower);
              factor.solveUpper(upper);
              factor.solve(both);
              double size = Vectors.norm(lower) * Vectors.norm(b);
              assertEquals(
                  Vectors.dot(lower, b), Vectors.dot(a, upper), 1e-12 * size, sample.name());
              factor.solveUpper(lower);
              assertClose(lower, both, 1e-12, sample.name());
            }
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void pcaKeepsEqualColumnsEqual(Backend backend) {
    int rank = 13;
    Model model =
        Models.pca(Rows.of(Samples.rows(new SplittableRandom(4), 300, 37, 1))).withRank(rank);
    double[] x = new double[model.dimension()];
    double[] gradient = new double[x.length];
    Arrays.fill(x, 0.01);
    try (Engine engine = Engine.open(backend, 2);
        Oracle oracle = OracleSource.of(model).open(engine)) {
      for (int step = 0; step < 200; step++) {
        oracle.evaluate(Batch.ALL, x, gradient);
        Vectors.axpy(-0.2, gradient, x);
      }
    }
    for (int j = 0; j < x.length; j++) {
      assertEquals(x[j - j % rank], x[j]);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void pcaLosesFewDigitsToAHugeMean(Backend backend) {
    double[][] a = Samples.rows(new SplittableRandom(5), 500, 6, 1);
    Arrays.stream(a).forEach(row -> row[2] += 1e8);
    Sample sample = Samples.pca(a, Rows.of(a), 2);
    double[] x = Samples.normal(new SplittableRandom(6), 12, 0.5);
    try (Engine engine = Engine.open(backend, 1);
        Oracle oracle = OracleSource.of(sample.model()).open(engine)) {
      assertEquals(
          sample.value(x, IntStream.range(0, 500).toArray()), oracle.value(Batch.ALL, x), 1e-6);
    }
  }

  private static List<Sample> large() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] dense = Samples.rows(random, 1500, 60, 1);
    double[][] sparse = Samples.rows(random, 1100, 300, 0.05);
    int[] classes = random.ints(1500, 0, 3).toArray();
    int[] many = IntStream.range(0, 1500).map(i -> i % 7).toArray();
    Dataset thin = Dataset.of(Samples.sparse(sparse), Labels.of(Arrays.copyOf(classes, 1100)));
    return List.of(
        Samples.softmax(dense, many, Dataset.of(Rows.of(dense), Labels.of(many)), true),
        Samples.pca(dense, Rows.of(dense), 2),
        Samples.pca(sparse, thin.rows(), 2),
        Samples.mlp(
            dense, classes, Dataset.of(Rows.of(dense), Labels.of(classes)), Activation.TANH, 40),
        Samples.mlp(sparse, classes, thin, Activation.SOFTPLUS, 20));
  }

  private static double[] everything(Backend backend, int threads, Sample sample) {
    SplittableRandom random = new SplittableRandom(7);
    try (Engine engine = Engine.open(backend, threads);
        Oracle oracle = OracleSource.of(sample.model()).open(engine)) {
      double[] x = Samples.normal(random, oracle.dimension(), 0.3);
      double[] gradient = new double[x.length];
      double[] product = new double[x.length];
      double value = oracle.evaluate(Batch.ALL, x, gradient);
      oracle.hessianProduct(new Batch(sample.terms()).draw(random, 900), x, gradient, product);
      return Stream.of(new double[] {value}, gradient, product)
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
  }

  private static void check(Engine engine, Sample sample) {
    SplittableRandom random = new SplittableRandom(8);
    int n = sample.terms();
    try (Oracle oracle = OracleSource.of(sample.model()).open(engine)) {
      assertEquals(n, oracle.terms());
      assertEquals(sample.model().dimension(), oracle.dimension());
      check(oracle, sample, Batch.ALL, IntStream.range(0, n).toArray(), random);
      for (int size : new int[] {1, 17, n / 3}) {
        Batch batch = new Batch(n).draw(random, size);
        check(oracle, sample, batch, Arrays.copyOf(batch.indices(), size), random);
      }
    }
  }

  private static void check(
      Oracle oracle, Sample sample, Batch batch, int[] terms, SplittableRandom random) {
    String name = sample.name() + " on " + terms.length;
    int d = oracle.dimension();
    double[] x = Samples.normal(random, d, 0.3);
    double[] v = Samples.normal(random, d, 1 / Math.sqrt(d));
    double[] ahead = new double[d];
    double[] behind = new double[d];
    Vectors.combine(1, x, STEP, v, ahead);
    Vectors.combine(1, x, -STEP, v, behind);
    double expected = sample.value(x, terms);
    double[] gradient = rubbish(d);
    assertEquals(expected, oracle.value(batch, x), 1e-12 * (1 + Math.abs(expected)), name);
    assertEquals(
        expected, oracle.evaluate(batch, x, gradient), 1e-12 * (1 + Math.abs(expected)), name);
    double slope = (oracle.value(batch, ahead) - oracle.value(batch, behind)) / (2 * STEP);
    assertEquals(slope, Vectors.dot(gradient, v), 1e-7 * (1 + Math.abs(expected)), name);

    double[] other = rubbish(d);
    double[] difference = rubbish(d);
    oracle.evaluate(batch, v, other);
    Vectors.axpy(-1, gradient, other);
    oracle.gradientDifference(batch, v, x, difference);
    assertClose(other, difference, 1e-11, name);

    double[] product = rubbish(d);
    oracle.gradientDifference(batch, ahead, behind, difference);
    Vectors.scale(1 / (2 * STEP), difference);
    oracle.hessianProduct(batch, x, v, product);
    assertClose(difference, product, 1e-6, name);
    try (Hessian hessian = oracle.hessianAt(batch, x)) {
      oracle.evaluate(Batch.ALL, v, other);
      hessian.multiply(v, other);
      assertClose(product, other, 1e-12, name);
      try (Matrix formed = hessian.form()) {
        if (formed != null) {
          formed.symmetricMultiply(v, other);
          assertClose(product, other, 1e-12, name);
          checkParts(hessian, formed, name);
          assertTrue(hessian.floor() <= formed.smallestEigenpair(other) + 1e-12, name);
        }
      }
    }
  }

  private static void checkParts(Hessian hessian, Matrix whole, String name) {
    int d = hessian.dimension();
    for (int every = 6; every > 0 && hessian.partCost(d) < Traits.NEVER; every -= 3) {
      int stride = every;
      int[] some = IntStream.range(0, d).filter(j -> (d - 1 - j) % stride == 0).toArray();
      try (Matrix part = hessian.formPart(some)) {
        for (int i = 0; i < some.length; i++) {
          for (int j = 0; j <= i; j++) {
            assertEquals(whole.get(some[i], some[j]), part.get(i, j), 1e-11, name);
          }
        }
      }
    }
  }

  private static double[] rubbish(int size) {
    double[] values = new double[size];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private static void assertClose(
      double[] expected, double[] actual, double relative, String name) {
    assertArrayEquals(expected, actual, relative * (Vectors.maxAbs(expected) + 1e-2), name);
    assertTrue(Vectors.isFinite(actual), name);
  }
}
