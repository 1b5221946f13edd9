package org.unsaddle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.solver.Options;
import org.unsaddle.testing.TestFiles;

/** The smallest eigenpair, against closed forms and LAPACK. */
class EigenpairTest {
  private static final List<String> KRYLOV = List.of("lanczos", "shift-invert");

  static List<String> finders() {
    return Unsaddle.curvatureFinders();
  }

  @ParameterizedTest
  @MethodSource("finders")
  void solvesDegenerateMatricesForEverySeed(String finder) {
    double[][] pair = new double[10][10];
    pair[0][1] = 1;
    pair[1][0] = 1;
    for (int seed = 0; seed < 25; seed++) {
      Options options = options(finder).withSeed(seed);
      assertBothForms(0, 0, new double[4][4], options);
      assertBothForms(1, 1, new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, options);
      assertBothForms(0, 14, new double[][] {{1, -2, 3}, {-2, 4, -6}, {3, -6, 9}}, options);
      assertBothForms(-3, 3, new double[][] {{-3}}, options);
      assertBothForms(0, 2, new double[][] {{1, 1}, {1, 1}}, options);
      assertBothForms(-1, 1, pair, options);
    }
  }

  @ParameterizedTest
  @MethodSource("finders")
  void theScaleDoesNotMatter(String finder) {
    for (double scale : new double[] {1e-300, 1e-12, 1, 1e12, 1e300}) {
      double[] spectrum = IntStream.range(0, 30).mapToDouble(j -> scale * (j - 2) / 10).toArray();
      double[][] a = rotated(spectrum, 1);
      assertSmallest(-0.2 * scale, 3 * scale, Rows.of(a), options(finder));
      if (Math.abs(Math.log10(scale)) < 100) {
        assertBothForms(-0.2 * scale, 3 * scale, a, options(finder));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("finders")
  void fiftyZerosHideNothing(String finder) {
    double[] spectrum = new double[100];
    Arrays.setAll(spectrum, j -> j < 50 ? 0 : 1e-8 * Math.pow(1e11, (j - 50) / 49.0));
    for (double lowest : new double[] {0, -2e-6, -2e-3}) {
      spectrum[0] = lowest;
      double[][] a = rotated(spectrum, 2);
      if (KRYLOV.contains(finder)) {
        assertBothForms(lowest, 1e3, a, options(finder));
      } else {
        Eigenpair pair =
            Unsaddle.smallestEigenpair(Rows.of(a), options(finder).withMaxEvaluations(3000));
        assertTrue(!pair.isConverged() || Math.abs(pair.eigenvalue() - lowest) < 1e-8);
        assertTrue(pair.eigenvalue() >= lowest - 1e-10);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("finders")
  void aSmallResidualDoesNotPassForTheSmallest(String finder) {
    int n = 5000;
    SymmetricOperator a =
        SymmetricOperator.of(
            n, (v, out) -> Arrays.setAll(out, j -> v[j] * (j == 0 ? -0.1 : j % 2)));
    Eigenpair pair = Unsaddle.smallestEigenpair(a, options(finder));
    assertTrue(pair.isConverged(), pair.message());
    assertEquals(-0.1, pair.eigenvalue(), 1e-8);
    assertEquals(1, pair.vector()[0], 1e-8);
  }

  @Test
  void agreesWithLapackOnRandomSparsePatterns() {
    RandomGenerator random = new SplittableRandom(5);
    for (int trial = 0; trial < 120; trial++) {
      int n = 1 + random.nextInt(trial % 20 == 0 ? 260 : 70);
      double density = Math.pow(random.nextDouble(), 3);
      double[][] a = new double[n][n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          boolean present = random.nextDouble() < density || (trial % 4 == 0 && j == 0);
          a[i][j] = present ? random.nextGaussian() * Math.pow(10, trial % 3 * (i + j) / n) : 0;
          a[j][i] = a[i][j];
        }
      }
      try (Engine engine = Engine.open(Backend.JAVA, 1)) {
        Matrix dense = engine.matrix(n, n);
        dense.write(Arrays.stream(a).flatMapToDouble(Arrays::stream).toArray());
        double[] values = dense.eigen();
        for (String finder : KRYLOV) {
          assertSmallest(values[0], Vectors.maxAbs(values), Rows.of(a), options(finder));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Backend.class,
      names = {"AUTO", "JAVA"})
  void solvesADenseIllConditionedMatrix(Backend backend) {
    double[] spectrum = IntStream.range(0, 420).mapToDouble(j -> Math.pow(1.05, j)).toArray();
    for (String finder : KRYLOV) {
      assertBothForms(1, spectrum[419], rotated(spectrum, 3), options(finder).withBackend(backend));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lanczos", "shift-invert", "neon-plus", "neon2"})
  void solvesALargeGridLaplacian(String finder) {
    int side = 70;
    int n = side * side;
    int[] starts = new int[n + 1];
    int[] columns = new int[5 * n];
    double[] values = new double[5 * n];
    for (int i = 0; i < n; i++) {
      starts[i + 1] = starts[i];
      for (int j : new int[] {i - side, i - 1, i, i + 1, i + side}) {
        if (j >= 0 && j < n && (j / side == i / side || j % side == i % side)) {
          columns[starts[i + 1]] = j;
          values[starts[i + 1]++] = i == j ? 4 : -1;
        }
      }
    }
    Rows a =
        Rows.sparse(n, starts, Arrays.copyOf(columns, starts[n]), Arrays.copyOf(values, starts[n]));
    assertSmallest(4 - 4 * Math.cos(Math.PI / (side + 1)), 8, a, options(finder));
  }

  /** The values are those of LAPACK's dsyevd, and for the two largest of ARPACK. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "bcsstk03, 29410.20464057429, 1.997e11",
    "1138_bus, 0.00351686000714336, 3.015e4",
    "bcsstk13, 284.33281263060445, 3.115e12",
    "zenios, -1.4055985944000042, 3.338",
    "hangGlider_2, -2890.7464795082537, 5043",
    "model_48_8_3, 0.001000000000000034, 1",
    "bcspwr10, -3.0868033354808606, 7",
    "bcsstk18, 0.12413873836187575, 4.295e10"
  })
  void agreesOnTheSuiteSparseMatrices(String name, double smallest, double norm) {
    try (Rows a = DataFiles.readMatrix(TestFiles.shared("matrices/" + name + ".mtx"))) {
      for (String finder : KRYLOV) {
        assertSmallest(smallest, norm, a, options(finder));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("finders")
  void aSpentBudgetIsNeverConvergence(String finder) {
    Rows a = Rows.of(rotated(IntStream.range(0, 80).mapToDouble(j -> j * j).toArray(), 4));
    Eigenpair spent = Unsaddle.smallestEigenpair(a, options(finder).withMaxEvaluations(10));
    assertFalse(spent.isConverged());
    assertEquals(10, spent.products());
    assertTrue(spent.message().startsWith("Not converged: the budget of 10 products"));
    assertFalse(Unsaddle.smallestEigenpair(a, options(finder).withMaxSeconds(0)).isConverged());
    Eigenpair cancelled =
        Unsaddle.smallestEigenpair(a, options(finder).withCancellation(() -> true));
    assertEquals("Not converged: the search was cancelled.", cancelled.message());
  }

  @Test
  void aSeedFixesTheAnswer() {
    Rows a = Rows.of(rotated(IntStream.range(0, 50).asDoubleStream().toArray(), 6));
    assertArrayEquals(
        Unsaddle.smallestEigenpair(a).vector(), Unsaddle.smallestEigenpair(a).vector());
  }

  @Test
  void badMatricesAreNamed() {
    assertRefused("entry (2, 3) is 2.0", new double[][] {{1e12, 0, 0}, {0, 1, 2}, {0, 3, 1}});
    assertRefused("entry (2, 1) is 5.0", new double[][] {{1, 0}, {5, 1}});
    assertRefused("1 x 2", new double[][] {{1, 2}});
    double[][] large = rotated(IntStream.range(0, 420).asDoubleStream().toArray(), 7);
    large[400][3] = 9;
    assertRefused("entry (401, 4) is 9.0", large);
    SymmetricOperator skew = operator(new double[][] {{1, 2}, {3, 1}});
    assertThrows(IllegalArgumentException.class, () -> Unsaddle.smallestEigenpair(skew));
    Eigenpair broken = Unsaddle.smallestEigenpair(operator(new double[][] {{Double.NaN}}));
    assertEquals("Not converged: a product was not finite.", broken.message());
  }

  private static void assertRefused(String part, double[][] a) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Unsaddle.smallestEigenpair(Rows.of(a)))
            .getMessage();
    assertTrue(message.contains(part), message);
  }

  private static void assertBothForms(double smallest, double norm, double[][] a, Options options) {
    assertSmallest(smallest, norm, Rows.of(a), options);
    assertAgrees(smallest, norm, Unsaddle.smallestEigenpair(operator(a), options));
  }

  private static void assertSmallest(double smallest, double norm, Rows a, Options options) {
    Eigenpair pair = Unsaddle.smallestEigenpair(a, options);
    assertAgrees(smallest, norm, pair);
    double[] v = pair.vector();
    double[] residual = new double[v.length];
    Arrays.setAll(residual, i -> Vectors.dot(a.row(i), v) - pair.eigenvalue() * v[i]);
    assertEquals(1, Vectors.norm(v), 1e-12);
    assertEquals(Vectors.norm(residual), pair.residual(), 1e-14 * norm + 1e-2 * pair.residual());
  }

  private static void assertAgrees(double smallest, double norm, Eigenpair pair) {
    assertTrue(pair.isConverged(), pair.message());
    assertEquals(smallest, pair.eigenvalue(), 1e-6 * Math.abs(smallest) + 1e-11 * norm);
  }

  private static Options options(String finder) {
    return Options.defaults().withCurvature(finder).withThreads(1);
  }

  static SymmetricOperator operator(double[][] a) {
    return SymmetricOperator.of(
        a.length, (v, out) -> Arrays.setAll(out, i -> Vectors.dot(a[i], v)));
  }

  /** A dense matrix with this spectrum: its diagonal under three random reflections. */
  static double[][] rotated(double[] spectrum, long seed) {
    int n = spectrum.length;
    RandomGenerator random = new SplittableRandom(seed);
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      a[i][i] = spectrum[i];
    }
    double[] u = new double[n];
    double[] w = new double[n];
    for (int reflection = 0; reflection < 3; reflection++) {
      Vectors.randomUnit(random, u);
      Arrays.setAll(w, i -> Vectors.dot(a[i], u));
      Vectors.axpy(-Vectors.dot(u, w), u, w);
      for (int i = 0; i < n; i++) {
        Vectors.axpy(-2 * u[i], w, a[i]);
        Vectors.axpy(-2 * w[i], u, a[i]);
      }
    }
    return a;
  }
}
