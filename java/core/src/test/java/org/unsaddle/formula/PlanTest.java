package org.unsaddle.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;

/** What planning promises: shared work, bounded memory, any depth, and the same bits. */
class PlanTest {
  private static long terms(Expr value, Expr unknown) {
    try (Engine engine = Engine.open(Backend.JAVA, 1);
        Oracle oracle = Samples.open(Formula.of(value, unknown), engine)) {
      return oracle.terms();
    }
  }

  @Test
  void onlyWhatASampleEstimatesWithoutBiasIsAFiniteSum() {
    Expr w = Expr.unknown(3, 1);
    Expr a = Expr.data(Rows.of(Samples.matrix(1, 50, 3)));
    Expr z = a.matmul(w);
    Expr penalty = w.gather(new int[] {0, 1}).square().sum();
    assertEquals(50, terms(z.square().sum().div(w.exp().sum()).add(penalty.sqrt()), w));
    assertEquals(50, terms(a.sub(a.mean()).matmul(w).square().mean(), w));
    assertEquals(1, terms(z.square().mean().log(), w));
    assertEquals(1, terms(z.mean().mul(z.exp().mean()), w));
    assertEquals(1, terms(z.sub(z.mean()).square().mean(), w));
    assertEquals(1, terms(w.square().sum(), w));
  }

  @Test
  void sharedAndConstantWorkIsDoneOnce() {
    AtomicInteger calls = new AtomicInteger();
    DoubleUnaryOperator counted = v -> v + 0 * calls.incrementAndGet();
    DoubleUnaryOperator one = v -> 1;
    DoubleUnaryOperator zero = v -> 0;
    Expr w = Expr.unknown(1, 1);
    Expr a = Expr.data(Rows.of(Samples.matrix(1, 1000, 1)));
    Expr fixed = a.map(counted, one, zero);
    Expr loss = fixed.mul(w).map(counted, one, zero).mul(fixed.mul(w).map(counted, one, zero));
    double[] x = {2};
    double[] out = new double[1];
    try (Engine engine = Engine.open(Backend.AUTO, 2);
        Oracle oracle = Samples.open(Formula.of(loss.mul(loss).mean(), w), engine)) {
      oracle.value(Batch.ALL, x);
      assertEquals(2000, calls.getAndSet(0));
      oracle.evaluate(Batch.ALL, x, out);
      assertEquals(1000, calls.getAndSet(0));
      try (Hessian hessian = oracle.hessianAt(Batch.ALL, x)) {
        for (int k = 0; k < 3; k++) {
          hessian.multiply(x, out);
        }
      }
      assertEquals(1000, calls.get());
    }
  }

  /** Held whole, either the data or the product would pass the limit of 2 GiB. */
  @Test
  void neitherSparseDataNorTermsAreHeldWhole() {
    int n = 20_000;
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    Rows identity =
        Rows.sparse(
            n, IntStream.rangeClosed(0, n).toArray(), IntStream.range(0, n).toArray(), ones);
    Expr a = Expr.data(identity);
    Expr u = Expr.unknown(n, 1);
    double[] gradient = new double[n];
    Formula gram = Formula.of(a.transpose().matmul(a.matmul(u)).square().sum(), u);
    Formula rankOne = Formula.of(u.matmul(u.transpose()).sub(a).square().sum(), u);
    try (Engine engine = Engine.open(Backend.AUTO, 0);
        Oracle first = Samples.open(gram, engine);
        Oracle second = Samples.open(rankOne, engine)) {
      assertEquals(n, first.evaluate(Batch.ALL, ones, gradient));
      Batch batch = new Batch(n).draw(new SplittableRandom(1), 20);
      assertEquals(n * (n - 1.0), second.evaluate(batch, ones, gradient));
    }
  }

  @Tag("slow")
  @Test
  void aGraphOfAHundredThousandNodesRuns() {
    int steps = 34_000;
    Expr x = Expr.unknown(1, 1);
    Expr state = x;
    double[] jet = {0.5, 1, 0};
    for (int k = 0; k < steps; k++) {
      state = state.add(state.sin().mul(1e-4));
      jet[2] += 1e-4 * (Math.cos(jet[0]) * jet[2] - Math.sin(jet[0]) * jet[1] * jet[1]);
      jet[1] += 1e-4 * Math.cos(jet[0]) * jet[1];
      jet[0] += 1e-4 * Math.sin(jet[0]);
    }
    double[] out = new double[1];
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(Formula.of(state, x), engine)) {
      assertEquals(jet[0], oracle.evaluate(Batch.ALL, new double[] {0.5}, out), 1e-11);
      assertEquals(jet[1], out[0], 1e-11);
      oracle.hessianProduct(Batch.ALL, new double[] {0.5}, new double[] {1}, out);
      assertEquals(jet[2], out[0], 1e-11);
    }
  }

  /** Each step needs all terms of the one before, so each is a pass of its own. */
  @Test
  void aLongRecursionOverTermsIsNotRecomputedFromItsStart() {
    int steps = 300;
    AtomicInteger calls = new AtomicInteger();
    Expr x = Expr.unknown(3, 1);
    Expr state =
        x.gather(new int[] {0, 1, 2}).map(v -> v + 0 * calls.incrementAndGet(), v -> 1, v -> 0);
    for (int k = 0; k < steps; k++) {
      state = state.add(state.gather(new int[] {1, 2, 0})).div(2);
    }
    double[] gradient = new double[3];
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(Formula.of(state.square().sum(), x), engine)) {
      assertEquals(27, oracle.evaluate(Batch.ALL, new double[] {1, 2, 6}, gradient), 1e-12);
    }
    assertArrayEquals(new double[] {6, 6, 6}, gradient, 1e-12);
    assertTrue(calls.get() < 100, calls + " calls");
  }

  /** Large enough for shares of terms, threaded chains and BLAS. */
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void largeFormulasGiveTheSameBitsOnAnyThreads(Backend backend) {
    Expr w = Expr.unknown(30, 200);
    Expr u = Expr.unknown(400, 30);
    Expr a = Expr.data(Rows.of(Samples.matrix(1, 3000, 30)));
    Expr whole =
        u.matmul(w)
            .add(u.rowSums())
            .tanh()
            .mean()
            .add(w.transpose().matmul(u.transpose()).sin().mean());
    int[] rows = new SplittableRandom(1).ints(3000, 0, 400).toArray();
    Formula f =
        Formula.of(
            a.mul(u.gather(rows)).add(a.matmul(w).logSumExp()).cos().mean().add(whole), w, u);
    double[] x = Samples.normal(2, f.dimension(), 0.3);
    double[][] gradients = new double[3][x.length];
    for (int k = 0; k < 3; k++) {
      try (Engine engine = Engine.open(backend, 1 + 2 * k);
          Oracle oracle = Samples.open(f, engine)) {
        oracle.evaluate(Batch.ALL, x, gradients[k]);
        assertArrayEquals(gradients[0], gradients[k]);
        if (k == 0) {
          double[] moved = new double[x.length];
          Vectors.combine(1, x, 1e-3, gradients[0], moved);
          double above = oracle.value(Batch.ALL, moved);
          Vectors.combine(1, x, -1e-3, gradients[0], moved);
          double slope = (above - oracle.value(Batch.ALL, moved)) / 2e-3;
          assertEquals(slope, Vectors.dot(gradients[0], gradients[0]), 1e-6 * slope);
        }
      }
    }
  }

  @Test
  void aNativeEvaluationAllocatesNothing() {
    Engines.assumeLoads(Backend.NATIVE);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Expr w = Expr.unknown(30, 5);
    Expr z = Expr.data(Rows.of(Samples.matrix(1, 500, 30))).matmul(w);
    Expr loss = z.mul(w.gather(new int[500])).atan().logSumExp();
    double[] x = Samples.normal(1, 150, 1);
    double[] out = new double[150];
    Batch batch = new Batch(500).draw(new SplittableRandom(1), 100);
    try (Engine engine = Engine.open(Backend.NATIVE, 1);
        Oracle oracle = Samples.open(Formula.of(loss.mean().add(w.square().sum()), w), engine)) {
      long least = Long.MAX_VALUE;
      for (int round = 0; round < 5; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        oracle.evaluate(Batch.ALL, x, out);
        oracle.hessianProduct(batch, x, x, out);
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertEquals(0, least);
    }
  }

  @Test
  void closedDataGivesAnError() {
    Expr w = Expr.unknown(3, 1);
    Rows rows = Rows.of(Samples.matrix(1, 50, 3));
    Formula f = Formula.of(Expr.data(rows).matmul(w).sum(), w);
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(f, engine)) {
      oracle.value(Batch.ALL, new double[3]);
      rows.close();
      assertThrows(IllegalStateException.class, () -> oracle.value(Batch.ALL, new double[3]));
    }
  }
}
