package org.unsaddle.model.internal.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.ExactSum;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.linalg.internal.rows.RowSample;
import org.unsaddle.linalg.internal.rows.ValueType;

class LinearKernelsTest {
  private static final double SCALE = 1.5;

  /** The objectives as the manual writes them. */
  private static double written(LinearLoss loss, double m, double y) {
    double r = (m - y) / SCALE;
    return switch (loss) {
      case SIGMOID -> 1 / (1 + Math.exp(y * m));
      case LOGISTIC -> Math.log(1 + Math.exp(-y * m));
      case SQUARED -> r * r / 2;
      case CAUCHY -> Math.log(1 + r * r) / 2;
      case TUKEY -> (1 - Math.pow(Math.max(0, 1 - r * r), 3)) / 6;
      case PHASE -> Math.pow(m * m - y, 2) / 4;
    };
  }

  @ParameterizedTest
  @EnumSource
  void lossesMatchTheirFormulasAndFiniteDifferences(LinearLoss loss) {
    double h = 1e-6;
    for (double m = -4.013; m < 4; m += 0.07) {
      for (double y : new double[] {-1, 1, 0.3}) {
        assertEquals(written(loss, m, y), loss.value(m, y, SCALE), 1e-13);
        double slope = (written(loss, m + h, y) - written(loss, m - h, y)) / (2 * h);
        assertEquals(slope, loss.slope(m, y, SCALE), 1e-7);
        double bend = (loss.slope(m + h, y, SCALE) - loss.slope(m - h, y, SCALE)) / (2 * h);
        assertEquals(bend, loss.curvature(m, y, SCALE), 1e-7);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void everyPassAgreesWithExactArithmetic(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (RowSample sample : RowSample.awkward(choice.backend())) {
        for (LinearLoss loss : LinearLoss.values()) {
          int count = new int[] {1, 3, 4, 9, 70}[sample.random().nextInt(5)];
          check(engine, sample, loss, sample.random().nextBoolean(), sample.batch(count));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void chunkedAndWidePassesAgreeWithExactArithmetic(Engines.Choice choice) {
    try (Engine engine = choice.open(3)) {
      RowSample tall = RowSample.of(choice.backend(), ValueType.BYTE, 1, 9000, 37);
      check(engine, tall, LinearLoss.SIGMOID, true, tall.batch(8001));
      RowSample wide = RowSample.of(choice.backend(), ValueType.FLOAT64, 0.002, 40, 9001);
      check(engine, wide, LinearLoss.LOGISTIC, true, wide.batch(2700));
    }
  }

  /** A number and how far rounding may have moved it. */
  private record Near(double value, double error) {
    /** Applies a function to a margin. Every loss here changes more slowly than 3 (1 + |m|)^3. */
    static Near of(ExactSum margin, DoubleUnaryOperator function) {
      double m = margin.value();
      double rate = 3 * Math.pow(1 + Math.abs(m), 3);
      return new Near(
          function.applyAsDouble(m), rate * (margin.bound() + 4 * Math.ulp(1 + Math.abs(m))));
    }

    Near minus(Near other) {
      return new Near(value - other.value, error + other.error);
    }

    Near times(ExactSum factor) {
      return new Near(
          value * factor.value(),
          error * Math.abs(factor.value()) + Math.abs(value) * factor.bound());
    }
  }

  private static void check(
      Engine engine, RowSample s, LinearLoss loss, boolean intercept, int[] batch) {
    int n = s.a().length;
    int d = s.columns() + (intercept ? 1 : 0);
    int count = batch.length;
    double[] y = s.vector(n);
    double[] x = s.vector(d);
    double[] v = s.vector(d);
    double[] out = s.vector(d);
    String what = loss + " on " + s;
    LinearKernels kernels =
        new LinearKernels(new RowKernels(engine, s.matrix()), loss, SCALE, y, intercept);
    IntFunction<Near> slope = i -> Near.of(s.margin(i, x), m -> loss.slope(m, y[i], SCALE));
    IntFunction<Near> bend = i -> Near.of(s.margin(i, x), m -> loss.curvature(m, y[i], SCALE));
    IntFunction<Near> change =
        i -> slope.apply(i).minus(Near.of(s.margin(i, v), m -> loss.slope(m, y[i], SCALE)));

    ExactSum value = new ExactSum();
    for (int i : batch) {
      Near term = Near.of(s.margin(i, x), m -> loss.value(m, y[i], SCALE));
      value.add(term.value, term.error, 1.0 / count);
    }
    value.check(kernels.value(x, batch, count), what);
    value.check(kernels.gradient(x, batch, count, out), what);
    checkMean(s, batch, slope, out, what);
    kernels.gradientDifference(x, v, batch, count, out);
    checkMean(s, batch, change, out, what);
    kernels.hessianProduct(x, v, batch, count, out);
    checkMean(s, batch, i -> bend.apply(i).times(s.margin(i, v)), out, what);
    double[] weights = new double[count];
    kernels.curvatures(x, batch, count, weights);
    kernels.weightedProduct(weights, v, batch, count, out);
    checkMean(s, batch, i -> bend.apply(i).times(s.margin(i, v)), out, what);
  }

  private static void checkMean(
      RowSample s, int[] batch, IntFunction<Near> coefficient, double[] actual, String what) {
    int[] repeats = new int[s.a().length];
    for (int i : batch) {
      repeats[i]++;
    }
    Near[] c = new Near[repeats.length];
    for (int j = 0; j < actual.length; j++) {
      ExactSum sum = new ExactSum();
      for (int i = 0; i < repeats.length; i++) {
        for (int r = 0; r < repeats[i] && s.at(i, j) != 0; r++) {
          c[i] = c[i] == null ? coefficient.apply(i) : c[i];
          sum.add(c[i].value, c[i].error, s.at(i, j) / batch.length);
        }
      }
      sum.check(actual[j], what);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void extremeMarginsStayFiniteAndNanSpreads(Engines.Choice choice) {
    try (Engine engine = choice.open(1);
        RowMatrix one = RowBuilder.dense(choice.backend(), 1).add(new double[] {1}).build()) {
      double[] out = new double[1];
      for (LinearLoss loss : LinearLoss.values()) {
        LinearKernels kernels =
            new LinearKernels(new RowKernels(engine, one), loss, 1, new double[] {1}, false);
        for (double m : new double[] {-1e30, -800, -40, 0, 1 + 1e-9, 40, 600, 1e30}) {
          double value = loss.value(m, 1, 1);
          assertEquals(value, kernels.gradient(new double[] {m}, null, 1, out), 1e-14 * value);
          assertEquals(loss.slope(m, 1, 1), out[0], 1e-14 * Math.abs(out[0]), loss + " at " + m);
          assertTrue(Double.isFinite(value + out[0]));
        }
        assertEquals(Double.NaN, kernels.gradient(new double[] {Double.NaN}, null, 1, out));
        assertEquals(Double.NaN, out[0]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void badArgumentsThrowBeforeAnyKernelRuns(Backend backend) {
    try (Engine engine = Engine.open(backend, 1)) {
      RowSample s = RowSample.of(backend, ValueType.FLOAT64, 1, 5, 3);
      RowKernels rows = new RowKernels(engine, s.matrix());
      LinearKernels kernels = new LinearKernels(rows, LinearLoss.SQUARED, 1, new double[5], true);
      double[] x = new double[4];
      double[] out = new double[4];
      Class<IllegalArgumentException> bad = IllegalArgumentException.class;
      assertThrows(bad, () -> kernels.gradient(x, new int[] {5}, 1, out));
      assertThrows(bad, () -> kernels.gradient(x, new int[] {-1}, 1, out));
      assertThrows(bad, () -> kernels.gradient(x, new int[] {0}, 2, out));
      assertThrows(bad, () -> kernels.gradient(x, null, 6, out));
      assertThrows(bad, () -> kernels.gradient(x, null, -1, out));
      assertThrows(bad, () -> kernels.gradient(new double[3], null, 5, out));
      assertThrows(bad, () -> kernels.gradient(x, null, 5, new double[3]));
      assertThrows(bad, () -> kernels.gradient(x, null, 5, x));
      assertThrows(bad, () -> kernels.gradientAndCurvatures(x, new double[4], out));
      assertThrows(bad, () -> new LinearKernels(rows, LinearLoss.SQUARED, 1, new double[4], true));
      assertThrows(bad, () -> rows.gram(null, true, null, 5, engine.matrix(3, 3)));
      assertThrows(bad, () -> rows.gather(null, 3, engine.matrix(3, 3)));
      s.matrix().close();
      assertThrows(IllegalStateException.class, () -> kernels.gradient(x, null, 5, out));
      assertThrows(IllegalStateException.class, () -> rows.gather(null, 0, engine.matrix(3, 3)));
      assertThrows(IllegalStateException.class, () -> new RowReader(s.matrix()).readDense(0, out));
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void stepsAllocateNothing(Backend backend) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Engine engine = Engine.open(backend, 2)) {
      RowSample s = RowSample.of(backend, ValueType.BYTE, 1, 4000, 20);
      LinearKernels kernels =
          new LinearKernels(
              new RowKernels(engine, s.matrix()), LinearLoss.SIGMOID, 1, s.vector(4000), false);
      double[] x = s.vector(20);
      double[] out = new double[20];
      int[] batch = s.batch(4000);
      long least = Long.MAX_VALUE;
      for (int round = 0; round < 3; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int step = 0; step < 200; step++) {
          kernels.gradientDifference(x, x, batch, step % 20 == 0 ? 4000 : 8, out);
        }
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertEquals(0, least);
    }
  }
}
