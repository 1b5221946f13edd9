package org.unsaddle.model.internal.complete;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;

class RatingKernelsTest {
  private static final int USERS = 13;
  private static final int ITEMS = 38;
  private static final int NODES = USERS + ITEMS;
  private static final double L2 = 0.25;

  /** Every width of vector, on both sides, and the ranks that no longer fit in registers. */
  private static final int[] RANKS = {
    0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 15, 16, 17, 20, 24, 27, 31, 32, 33, 41, 64
  };

  // Small integers and counts that are powers of two make every operation exact, in any order.
  private final SplittableRandom random = new SplittableRandom(1);
  private final int[] userOf = random.ints(512, 0, USERS).toArray();
  private final int[] itemOf = random.ints(512, 0, ITEMS - 1).toArray();
  private final double[] targets = integers(512);
  private final RatingGraph graph = new RatingGraph(USERS, ITEMS, userOf, itemOf, targets);

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void passesAgreeWithExactArithmetic(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (int rank : RANKS) {
        for (boolean offsets : new boolean[] {rank == 0, true}) {
          RatingKernels kernels = new RatingKernels(engine, graph, rank, offsets, L2);
          check(kernels, rank, null);
          check(kernels, rank, random.ints(1, 0, 512).toArray());
          check(kernels, rank, random.ints(32, 0, 512).toArray());
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void blocksInvertTheHessiansDiagonalBlocks(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (int rank : RANKS) {
        for (boolean offsets : new boolean[] {rank == 0, true}) {
          RatingKernels kernels = new RatingKernels(engine, graph, rank, offsets, L2);
          double[] x = integers(kernels.dimension());
          double[] v = integers(x.length);
          double[] product = blockProduct(rank, x, v, 0.5);
          double[] inSteps = product.clone();
          RatingBlocks used = kernels.blocks(v, 3);
          kernels.recycle(used);
          RatingBlocks blocks = kernels.blocks(x, 0.5);
          assertSame(used, blocks);
          assertNotSame(blocks, kernels.blocks(v, 3));
          blocks.solve(true, true, product);
          blocks.solve(true, false, inSteps);
          blocks.solve(false, true, inSteps);
          assertArrayEquals(v, product, 1e-11, "rank " + rank);
          assertArrayEquals(product, inSteps, "rank " + rank);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theThreadCountChangesNoBit(Backend backend) {
    int n = 40_000;
    RatingGraph large =
        new RatingGraph(
            300,
            2001,
            random.ints(n, 0, 300).toArray(),
            random.ints(n, 0, 2001).toArray(),
            random.doubles(n).toArray());
    double[] x = random.doubles(2301 * 11).toArray();
    List<double[]> results = new ArrayList<>();
    for (int threads : new int[] {1, 2, 8}) {
      try (Engine engine = Engine.open(backend, threads)) {
        RatingKernels kernels = new RatingKernels(engine, large, 10, true, 0.1);
        double[] gradient = new double[x.length];
        double[] out = new double[x.length + 1];
        out[x.length] = kernels.gradient(x, null, n, gradient);
        kernels.cachedProduct(x, kernels.residuals(x), gradient, out);
        kernels.blocks(x, 0).solve(true, true, out);
        results.add(out);
        assertArrayEquals(results.get(0), out);
        double penalty = 0.05 * Vectors.dot(x, x);
        assertEquals(
            kernels.value(x, IntStream.range(0, n).toArray(), n) + penalty,
            out[x.length],
            1e-12 * penalty);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void badArgumentsNeverReachAKernel(Backend backend) {
    try (Engine engine = Engine.open(backend, 1)) {
      RatingKernels kernels = new RatingKernels(engine, graph, 2, true, 0);
      double[] x = new double[kernels.dimension()];
      double[] tooShort = new double[x.length - 1];
      assertThrows(IllegalArgumentException.class, () -> kernels.gradient(x, null, 0, tooShort));
      assertThrows(IllegalArgumentException.class, () -> kernels.gradient(x, null, 0, x));
      assertThrows(IllegalArgumentException.class, () -> kernels.value(tooShort, null, 0));
      assertThrows(IllegalArgumentException.class, () -> kernels.value(x, new int[] {512}, 1));
      assertThrows(
          IllegalArgumentException.class, () -> kernels.cachedProduct(x, tooShort, x, x.clone()));
      assertThrows(
          IllegalArgumentException.class, () -> kernels.blocks(x, 0).solve(true, true, tooShort));
    }
  }

  private void check(RatingKernels kernels, int rank, int[] batch) {
    int d = kernels.dimension();
    int count = batch == null ? 512 : batch.length;
    String name = "rank " + rank + ", " + count + " ratings, " + d + " unknowns";
    double[] x = integers(d);
    double[] v = integers(d);
    double[] gradient = new double[d];
    double[] atV = new double[d];
    double[] product = new double[d];
    naive(rank, batch, v, x, atV, new double[d]);
    double value = naive(rank, batch, x, v, gradient, product);
    double[] out = integers(d);
    assertEquals(value, kernels.value(x, batch, count), name);
    assertEquals(value, kernels.gradient(x, batch, count, out), name);
    assertArrayEquals(gradient, out, 0, name);
    kernels.gradientDifference(x, v, batch, count, out);
    Vectors.axpy(-1, atV, gradient);
    assertArrayEquals(gradient, out, 0, name);
    kernels.hessianProduct(x, v, batch, count, out);
    assertArrayEquals(product, out, 0, name);
    if (batch == null) {
      kernels.cachedProduct(x, kernels.residuals(x), v, atV);
      assertArrayEquals(product, atV, 0, name);
    }
  }

  private double naive(
      int rank, int[] batch, double[] x, double[] v, double[] gradient, double[] product) {
    int[] terms = batch == null ? IntStream.range(0, 512).toArray() : batch;
    boolean offsets = x.length > NODES * rank;
    double l2 = batch == null ? L2 : 0;
    double value = l2 / 2 * Vectors.dot(x, x);
    Vectors.axpy(l2, x, gradient);
    Vectors.axpy(l2, v, product);
    for (int t : terms) {
      int[] ends = {userOf[t], USERS + itemOf[t]};
      double e = -targets[t];
      double change = 0;
      for (int side = 0; side < 2; side++) {
        e += offsets ? x[NODES * rank + ends[side]] : 0;
        change += offsets ? v[NODES * rank + ends[side]] : 0;
        for (int c = 0; c < rank; c++) {
          e += x[ends[side] * rank + c] * x[ends[1 - side] * rank + c] / 2;
          change += v[ends[side] * rank + c] * x[ends[1 - side] * rank + c];
        }
      }
      value += e * e / 2 / terms.length;
      for (int side = 0; side < 2; side++) {
        for (int c = 0; c < rank; c++) {
          int other = ends[1 - side] * rank + c;
          gradient[ends[side] * rank + c] += e * x[other] / terms.length;
          product[ends[side] * rank + c] += (change * x[other] + e * v[other]) / terms.length;
        }
        if (offsets) {
          gradient[NODES * rank + ends[side]] += e / terms.length;
          product[NODES * rank + ends[side]] += change / terms.length;
        }
      }
    }
    return value;
  }

  private double[] blockProduct(int rank, double[] x, double[] v, double shift) {
    int width = x.length / NODES;
    double[] out = new double[x.length];
    Vectors.axpy(L2 + shift, v, out);
    for (int at = 0; at < 2 * 512; at++) {
      int[] ends = {userOf[at / 2], USERS + itemOf[at / 2]};
      int node = ends[at % 2];
      int[] index =
          IntStream.range(0, width)
              .map(c -> c < rank ? node * rank + c : NODES * rank + node)
              .toArray();
      double[] q =
          IntStream.range(0, width)
              .mapToDouble(
                  c -> c < rank ? x[ends[1 - Arrays.binarySearch(ends, node)] * rank + c] : 1)
              .toArray();
      double along = IntStream.range(0, width).mapToDouble(c -> q[c] * v[index[c]]).sum();
      for (int c = 0; c < width; c++) {
        out[index[c]] += q[c] * (along + RatingBlocks.JITTER * q[c] * v[index[c]]) / 512;
      }
    }
    return out;
  }

  private double[] integers(int size) {
    return random.ints(size, -9, 10).asDoubleStream().toArray();
  }
}
