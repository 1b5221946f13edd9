package org.unsaddle.linalg.internal.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.ExactSum;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.linear.LinearKernels;
import org.unsaddle.model.internal.linear.LinearLoss;

class RowKernelsTest {
  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void productsAgreeWithExactArithmetic(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (RowSample s : RowSample.awkward(choice.backend())) {
        RowKernels kernels = new RowKernels(engine, s.matrix());
        checkVectors(kernels, s, s.batch(11));
        checkSummaries(kernels, s);
        checkThin(engine, kernels, s, s.batch(14), 1 + s.random().nextInt(10));
        checkGram(engine, kernels, s, s.batch(s.columns() < 40 ? 521 : 7), s.columns() % 3 == 0);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void productsSharedAmongThreadsAgreeWithExactArithmetic(Engines.Choice choice) {
    try (Engine engine = choice.open(3)) {
      for (double density : new double[] {1, 0.1}) {
        RowSample narrow = RowSample.of(choice.backend(), ValueType.BYTE, density, 50, 19);
        checkGram(
            engine, new RowKernels(engine, narrow.matrix()), narrow, narrow.batch(9001), true);
        RowSample wide = RowSample.of(choice.backend(), ValueType.BYTE, density, 50, 401);
        RowKernels kernels = new RowKernels(engine, wide.matrix());
        checkGram(engine, kernels, wide, wide.batch(density == 1 ? 61 : 161), false);
        checkThin(engine, kernels, wide, wide.batch(density == 1 ? 700 : 5000), 3);
      }
    }
  }

  private static void checkVectors(RowKernels kernels, RowSample s, int[] batch) {
    int d = s.columns() + 1;
    double[] x = s.vector(d);
    double[] c = s.vector(batch.length);
    double[] margins = new double[batch.length];
    double[] back = s.vector(d);
    double[] squares = s.vector(d);
    double[] product = s.vector(d);
    kernels.multiply(x, true, batch, batch.length, margins);
    kernels.multiplyTransposed(c, true, batch, batch.length, back);
    kernels.columnSquares(c, true, batch, batch.length, squares);
    kernels.weightedProduct(c, x, true, batch, batch.length, product);
    ExactSum[] exact = Arrays.stream(batch).mapToObj(i -> s.margin(i, x)).toArray(ExactSum[]::new);
    for (int k = 0; k < batch.length; k++) {
      exact[k].check(margins[k], "A x on " + s);
    }
    for (int j = 0; j < d; j++) {
      ExactSum sum = new ExactSum();
      ExactSum sumOfSquares = new ExactSum();
      ExactSum weighted = new ExactSum();
      for (int k = 0; k < batch.length; k++) {
        double a = s.at(batch[k], j);
        sum.add(c[k], a);
        sumOfSquares.add(c[k] * a, a);
        weighted.add(exact[k].value(), exact[k].bound(), c[k] * a);
      }
      sum.check(back[j], "A' c on " + s);
      sumOfSquares.check(squares[j], "squares on " + s);
      weighted.check(product[j], "weighted product on " + s);
    }
  }

  private static void checkSummaries(RowKernels kernels, RowSample s) {
    int n = s.a().length;
    double[] means = new double[s.columns()];
    kernels.columnMeans(means);
    for (int j = 0; j < means.length; j++) {
      ExactSum mean = new ExactSum();
      for (int i = 0; i < n; i++) {
        mean.add(s.at(i, j), 1.0 / n);
      }
      mean.check(means[j], "mean on " + s);
    }
  }

  private static void checkThin(
      Engine engine, RowKernels kernels, RowSample s, int[] batch, int width) {
    int d = s.columns();
    int count = batch.length - 2;
    double[] entries = s.vector(d * width);
    Matrix u = engine.matrix(d, width);
    u.write(entries);
    Matrix z = engine.matrix(count, width + 3).block(0, 1, count, width);
    z.write(s.vector(count * width));
    kernels.multiply(u, batch, 2, z);
    kernels.multiplyTransposed(z, batch, 2, 0.5, u);
    Matrix gathered = engine.matrix(5, d);
    gathered.write(s.vector(5 * d));
    kernels.gather(batch, 2, gathered);
    for (int j = 0; j < d; j++) {
      assertEquals(s.at(batch[6], j), gathered.get(4, j), Math.ulp(1.0));
    }
    for (int c = 0; c < width; c++) {
      double[] column = new double[d];
      double[] image = new double[count];
      for (int j = 0; j < d; j++) {
        column[j] = entries[j * width + c];
      }
      for (int k = 0; k < count; k++) {
        image[k] = z.get(k, c);
        s.margin(batch[k + 2], column).check(image[k], "A U");
      }
      for (int j = 0; j < d; j++) {
        ExactSum sum = new ExactSum().add(0.5, column[j]);
        for (int k = 0; k < count; k++) {
          sum.add(s.at(batch[k + 2], j), image[k]);
        }
        sum.check(u.get(j, c), "A' Z");
      }
    }
  }

  private static void checkGram(
      Engine engine, RowKernels kernels, RowSample s, int[] batch, boolean intercept) {
    int d = s.columns() + (intercept ? 1 : 0);
    double[] signed = s.vector(batch.length);
    signed[3] = 0;
    String what = "Gram on " + s;
    try (Matrix gram = engine.matrix(d, d)) {
      for (double[] w : Arrays.asList(signed, null)) {
        kernels.gram(w, intercept, batch, batch.length, gram);
        for (int i = 0; i < d; i++) {
          for (int j = 0; j < d; j++) {
            ExactSum sum = new ExactSum();
            for (int k = 0; k < batch.length && j <= i; k++) {
              sum.add((w == null ? 1 : w[k]) * s.at(batch[k], i), s.at(batch[k], j));
            }
            sum.check(gram.get(i, j), what);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void bitsDoNotDependOnTheThreadCount(Backend backend) {
    List<RowSample> samples =
        List.of(
            RowSample.of(backend, ValueType.FLOAT64, 1, 5000, 61),
            RowSample.of(backend, ValueType.FLOAT32, 1, 700, 419),
            RowSample.of(backend, ValueType.BYTE, 0.05, 5000, 300));
    for (RowSample s : samples) {
      double[] serial = everything(backend, 1, s);
      assertArrayEquals(serial, everything(backend, 2, s));
      assertArrayEquals(serial, everything(backend, 8, s));
    }
  }

  private static double[] everything(Backend backend, int threads, RowSample s) {
    s.random().setSeed(1);
    int n = s.a().length;
    int d = s.columns();
    try (Engine engine = Engine.open(backend, threads)) {
      RowKernels kernels = new RowKernels(engine, s.matrix());
      double[] gradient = new double[d + 2];
      LinearKernels linear = new LinearKernels(kernels, LinearLoss.LOGISTIC, 1, s.vector(n), true);
      gradient[d + 1] = linear.gradient(s.vector(d + 1), s.batch(n), n, gradient);
      Matrix gram = engine.matrix(d, d);
      kernels.gram(s.vector(n), false, null, n, gram);
      gram.addToDiagonal(n);
      gram.cholesky();
      Matrix u = engine.matrix(d, 9);
      Matrix z = engine.matrix(n, 9);
      u.write(s.vector(d * 9));
      kernels.multiply(u, null, 0, z);
      kernels.multiplyTransposed(z, null, 0, 0, u);
      double[] matrices = new double[d * d + d * 9];
      gram.read(matrices);
      u.read(matrices, d * d);
      return DoubleStream.concat(Arrays.stream(gradient), Arrays.stream(matrices)).toArray();
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void rowsBuiltForOneBackEndServeEveryOther(Backend builtFor) {
    for (double density : new double[] {1, 0.3}) {
      RowSample s = RowSample.of(builtFor, ValueType.FLOAT32, density, 9, 12);
      double[] x = s.vector(12);
      for (Backend backend : Engines.backends()) {
        try (Engine engine = Engine.open(backend, 1)) {
          double[] margins = new double[9];
          new RowKernels(engine, s.matrix()).multiply(x, false, null, 9, margins);
          s.margin(8, x).check(margins[8], backend.label());
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void emptyShapesGiveZeros(Backend backend) {
    try (Engine engine = Engine.open(backend, 2)) {
      for (RowSample s :
          List.of(
              RowSample.of(backend, ValueType.BYTE, 1, 0, 3),
              RowSample.of(backend, ValueType.BYTE, 1, 4, 0),
              RowSample.of(backend, ValueType.BYTE, 0, 4, 3))) {
        int n = s.a().length;
        int d = s.columns();
        RowKernels kernels = new RowKernels(engine, s.matrix());
        Matrix gram = engine.matrix(d + 1, d + 1);
        kernels.gram(null, true, null, n, gram);
        double[] expected = new double[(d + 1) * (d + 1)];
        expected[expected.length - 1] = n;
        double[] actual = new double[expected.length];
        gram.read(actual);
        assertArrayEquals(expected, actual);
        double[] margins = s.vector(n);
        kernels.multiply(s.vector(d), false, null, n, margins);
        assertArrayEquals(new double[n], margins);
      }
    }
  }
}
