package org.unsaddle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.curvature.internal.finder.ConjugateGradients;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.linear.LinearKernels;
import org.unsaddle.model.internal.linear.LinearLoss;
import org.unsaddle.problem.SymmetricOperator;

/** The hot operations of a linear model with the sigmoid loss, on rows of Fashion-MNIST's size. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Kernels {
  static final int ROWS = 60_000;
  static final int COLUMNS = 784;
  private static final int BATCH = 128;
  private static final int INNER_STEPS = 5;

  @Param({"native", "blas", "java"})
  String backend = "";

  @Param({"float64", "bytes"})
  String entries = "";

  @Param({"1", "2"})
  int threads;

  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] x = random.doubles(COLUMNS, -0.05, 0.05).toArray();
  private final double[] v = random.doubles(COLUMNS, -1, 1).toArray();
  private final double[] out = new double[COLUMNS];
  private final int[] batch = new int[BATCH];
  private Engine engine;
  private RowMatrix rows;
  private LinearKernels model;
  private SymmetricOperator hessian;
  private Lanczos lanczos;
  private int steps;

  @Setup
  public void open() {
    engine = Engine.open(Backend.named(backend), threads);
    boolean bytes = entries.equals("bytes");
    try (RowBuilder builder = RowBuilder.dense(engine.backend(), COLUMNS)) {
      double[] row = new double[COLUMNS];
      for (int i = 0; i < ROWS; i++) {
        Arrays.setAll(row, j -> bytes ? random.nextInt(256) / 255.0 : random.nextDouble());
        builder.add(row);
      }
      rows = builder.build();
    }
    double[] labels = random.doubles(ROWS, -1, 1).map(Math::signum).toArray();
    model = new LinearKernels(new RowKernels(engine, rows), LinearLoss.SIGMOID, 1, labels, false);
    double[] weights = new double[ROWS];
    model.curvatures(x, null, ROWS, weights);
    hessian =
        SymmetricOperator.of(
            COLUMNS, (vector, image) -> model.weightedProduct(weights, vector, null, ROWS, image));
  }

  @Setup(Level.Iteration)
  public void restartLanczos() {
    lanczos = new Lanczos(hessian, engine, 1);
  }

  @TearDown
  public void close() {
    rows.close();
    engine.close();
  }

  @Benchmark
  public double fullGradient() {
    return model.gradient(x, null, ROWS, out);
  }

  @Benchmark
  public double batchGradient() {
    for (int i = 0; i < BATCH; i++) {
      batch[i] = random.nextInt(ROWS);
    }
    return model.gradient(x, batch, BATCH, out);
  }

  @Benchmark
  public double[] hessianProduct() {
    model.hessianProduct(x, v, null, ROWS, out);
    return out;
  }

  @Benchmark
  public double lanczosStep() {
    lanczos.step();
    return lanczos.smallest();
  }

  /** One step of inverse iteration, whose solve is cut to the same length on every back end. */
  @Benchmark
  public double shiftInvertIteration() {
    Arrays.fill(out, 0);
    steps = 0;
    double residual =
        ConjugateGradients.solve(hessian, 1, 0, v, out, 0, () -> steps++ == INNER_STEPS);
    if (steps <= INNER_STEPS) {
      throw new IllegalStateException("the solve ended early, at residual " + residual);
    }
    return residual;
  }
}
