package org.unsaddle.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;

/** Random graphs against plain loops, finite differences and one another's back ends. */
class RandomGraphTest {
  private static final double STEP = 1e-4;

  private record Answers(double value, double[] gradient, double[] product) {}

  /** -Dunsaddle.graphs=5000 runs the long form. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("unsaddle.graphs", 80));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void derivativesAreExactOnEveryBackEnd(int seed) {
    RandomGraph graph = new RandomGraph(seed);
    double[] v = Samples.normal(seed, graph.x.length, 1);
    Answers expected;
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(graph.formula, engine)) {
      expected = answers(oracle, graph.x, v);
      assertEquals(graph.value, expected.value, 1e-12 * (1 + Math.abs(graph.value)));
      checkDifferences(oracle, Batch.ALL, graph.x, v);
      checkBatches(oracle, graph.x, v, expected, seed);
      double[] product = new double[v.length];
      try (Hessian first = oracle.hessianAt(Batch.ALL, graph.x);
          Hessian other = oracle.hessianAt(Batch.ALL, new double[v.length])) {
        first.multiply(graph.x, product);
        other.multiply(v, product);
        first.multiply(graph.x, product);
        oracle.evaluate(Batch.ALL, v, product);
        first.multiply(v, product);
      }
      assertClose(expected.product, product, 1e-11);
    }
    try (Engine engine = Engine.open(Backend.AUTO, 3);
        Oracle oracle = Samples.open(graph.formula, engine)) {
      Answers threaded = answers(oracle, graph.x, v);
      assertEquals(expected.value, threaded.value);
      assertArrayEquals(expected.gradient, threaded.gradient);
      assertArrayEquals(expected.product, threaded.product);
    }
    for (Engines.Choice choice : Engines.all()) {
      try (Engine engine = choice.open(1);
          Oracle oracle = Samples.open(graph.formula, engine)) {
        Answers actual = answers(oracle, graph.x, v);
        assertEquals(
            expected.value, actual.value, 1e-12 * (1 + Math.abs(graph.value)), "" + choice);
        assertClose(expected.gradient, actual.gradient, 1e-11);
        assertClose(expected.product, actual.product, 1e-11);
      }
    }
  }

  private static Answers answers(Oracle oracle, double[] x, double[] v) {
    double[] gradient = new double[x.length];
    double[] product = new double[x.length];
    oracle.hessianProduct(Batch.ALL, x, v, product);
    return new Answers(oracle.evaluate(Batch.ALL, x, gradient), gradient, product);
  }

  /** A sample has its own exact derivatives, and batches that split the terms average to all. */
  private static void checkBatches(Oracle oracle, double[] x, double[] v, Answers all, int seed) {
    int n = (int) oracle.terms();
    if (n == 1) {
      return;
    }
    SplittableRandom random = new SplittableRandom(seed);
    Batch batch = new Batch(n);
    checkDifferences(oracle, batch.draw(random, n - 1), x, v);
    int[] backwards = IntStream.range(0, n).map(i -> n - 1 - i).toArray();
    int cut = random.nextInt(1, n);
    double[] first = new double[x.length];
    double[] second = new double[x.length];
    double value = cut * oracle.evaluate(batch.set(backwards, 0, cut), x, first);
    value += (n - cut) * oracle.evaluate(batch.set(backwards, cut, n - cut), x, second);
    Vectors.combine((double) cut / n, first, (double) (n - cut) / n, second, first);
    assertEquals(all.value, value / n, 1e-12 * (1 + Math.abs(all.value)));
    assertClose(all.gradient, first, 1e-11);
  }

  /** Central differences of the fourth order. */
  private static void checkDifferences(Oracle oracle, Batch batch, double[] x, double[] v) {
    double[] point = new double[x.length];
    double[] gradient = new double[x.length];
    double[] change = new double[x.length];
    double slope = 0;
    for (int k : new int[] {-2, -1, 1, 2}) {
      double weight = (Math.abs(k) == 1 ? 8 * k : -k / 2) / (12 * STEP);
      Vectors.combine(1, x, k * STEP, v, point);
      slope += weight * oracle.value(batch, point);
      oracle.evaluate(batch, point, gradient);
      Vectors.axpy(weight, gradient, change);
    }
    double value = oracle.evaluate(batch, x, gradient);
    assertEquals(slope, Vectors.dot(gradient, v), 1e-9 * (1 + Math.abs(value) + Math.abs(slope)));
    oracle.hessianProduct(batch, x, v, point);
    double tolerance = 1e-8 * (Vectors.maxAbs(point) + Vectors.maxAbs(gradient));
    assertArrayEquals(change, point, tolerance);
  }

  private static void assertClose(double[] expected, double[] actual, double relative) {
    assertArrayEquals(expected, actual, relative * (1e-3 + Vectors.maxAbs(expected)));
  }
}
