package org.unsaddle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;

/** What the machine can do at best: its memory bandwidth, and its rate on matrix products. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Machine {
  private static final int GEMM_SIZE = 1024;
  private static final int HALF = Kernels.ROWS * Kernels.COLUMNS / 2;

  @Param({"blas", "java"})
  String backend = "";

  @Param({"1", "2"})
  int threads;

  private Engine engine;
  private Matrix factor;
  private Matrix product;
  private double[] memory;

  @Setup
  public void open() {
    engine = Engine.open(Backend.named(backend), threads);
    factor = engine.matrix(GEMM_SIZE, GEMM_SIZE);
    factor.write(new SplittableRandom(1).doubles((long) GEMM_SIZE * GEMM_SIZE).toArray());
    product = engine.matrix(GEMM_SIZE, GEMM_SIZE);
    memory = new double[2 * HALF];
    Arrays.fill(memory, 1);
  }

  @TearDown
  public void close() {
    engine.close();
  }

  /** Reads as many doubles as the rows of {@link Kernels} hold, by the JVM's vector comparison. */
  @Benchmark
  public void read() {
    int share = HALF / threads;
    engine.parallel(
        threads,
        (task, worker) -> {
          int from = task * share;
          int twin = HALF + from;
          if (!Arrays.equals(memory, from, from + share, memory, twin, twin + share)) {
            throw new IllegalStateException("the comparison stopped early");
          }
        });
  }

  @Benchmark
  public void dgemm() {
    product.gemm(1, factor, false, factor, false, 0);
  }
}
