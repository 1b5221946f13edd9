package org.unsaddle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.EigenpairTest.operator;
import static org.unsaddle.EigenpairTest.rotated;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.solver.Options;
import org.unsaddle.testing.TestFiles;

/** Several of the smallest eigenpairs, against closed forms and LAPACK. */
class EigenpairsTest {
  private static final Options ONE_THREAD = Options.defaults().withThreads(1);
  private static final List<Options> METHODS =
      List.of(
          ONE_THREAD,
          ONE_THREAD.withCurvature("lanczos"),
          ONE_THREAD.withCurvature("shift-invert"));

  @Test
  void everyCountOfADegenerateMatrix() {
    double[][] spectra = {
      {0, 0, 0, 0}, {1, 1, 1}, {0, 0, 14}, {-1, 0, 0, 0, 0, 0, 1}, {-2, -2, 3, 3, 3, 7}, {-3, 5}
    };
    for (double[] spectrum : spectra) {
      for (int count = 1; count <= spectrum.length; count++) {
        for (int seed = 0; seed < 4; seed++) {
          assertAllForms(spectrum, count, seed);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 12, 14})
  void aRepeatedEigenvalueComesAsOftenAsItIsRepeated(int count) {
    double[] spectrum = new double[120];
    Arrays.setAll(spectrum, i -> i < 7 ? 0 : i < 10 ? 0.5 : i < 13 ? 0.5 + 1e-5 : 0.1 * i);
    assertAllForms(spectrum, count, count);
  }

  @Test
  void theScaleDoesNotMatter() {
    for (double scale : new double[] {1e-300, 1e-12, 1e12, 1e300}) {
      assertAllForms(IntStream.range(0, 60).mapToDouble(i -> scale * (i / 2 - 1)).toArray(), 5, 1);
    }
  }

  @Test
  void eigenvaluesThatSpanTenOrdersOfMagnitude() {
    double[] spectrum = IntStream.range(0, 100).mapToDouble(i -> Math.pow(10, i / 10.0)).toArray();
    double[][] a = rotated(spectrum, 3);
    assertSmallest(spectrum, operator(a), Unsaddle.smallestEigenpairs(Rows.of(a), 8, ONE_THREAD));
  }

  @Test
  void theLaplacianOfACubeHasTriplesAndSextuples() {
    int side = 14;
    double[] spectrum = new double[side * side * side];
    for (int i = 0; i < spectrum.length; i++) {
      for (int stride = 1; stride < spectrum.length; stride *= side) {
        spectrum[i] += 2 - 2 * Math.cos(Math.PI * (i / stride % side + 1) / (side + 1));
      }
    }
    Arrays.sort(spectrum);
    SymmetricOperator cube =
        SymmetricOperator.of(
            spectrum.length,
            (v, out) -> {
              for (int i = 0; i < v.length; i++) {
                out[i] = 6 * v[i];
                for (int stride = 1; stride < v.length; stride *= side) {
                  int place = i / stride % side;
                  out[i] -=
                      (place > 0 ? v[i - stride] : 0) + (place < side - 1 ? v[i + stride] : 0);
                }
              }
            });
    List<Eigenpair> pairs = Unsaddle.smallestEigenpairs(cube, 15, ONE_THREAD);
    assertSmallest(spectrum, cube, pairs);
    assertEquals(1e-6, pairs.get(0).failureProbability());
    List<Eigenpair> again = Unsaddle.smallestEigenpairs(cube, 15, ONE_THREAD.withThreads(3));
    assertArrayEquals(pairs.get(14).vector(), again.get(14).vector());
  }

  /** Shifted paths in pairs, so that each eigenvalue is repeated. A product takes two threads. */
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aSparseMatrixOnEveryBackEnd(Backend backend) {
    int length = 40;
    int n = 250 * length;
    int[] starts = new int[n + 1];
    int[] columns = new int[3 * n];
    double[] values = new double[3 * n];
    double[] spectrum = new double[n];
    int at = 0;
    for (int i = 0; i < n; i++) {
      int shift = i / length / 2;
      spectrum[i] = shift + 2 - 2 * Math.cos(Math.PI * (i % length + 1) / (length + 1));
      for (int j = Math.max(0, i - 1); j <= i + 1; j++) {
        if (j / length == i / length) {
          columns[at] = j;
          values[at++] = j == i ? shift + 2 : -1;
        }
      }
      starts[i + 1] = at;
    }
    Arrays.sort(spectrum);
    SymmetricOperator paths =
        SymmetricOperator.of(
            n,
            (v, out) ->
                Arrays.setAll(
                    out,
                    i ->
                        IntStream.range(starts[i], starts[i + 1])
                            .mapToDouble(p -> values[p] * v[columns[p]])
                            .sum()));
    Options options =
        Options.defaults().withThreads(2).withBackend(backend).withCurvature("lanczos");
    try (Rows rows =
        Rows.sparse(n, starts, Arrays.copyOf(columns, at), Arrays.copyOf(values, at))) {
      assertSmallest(spectrum, paths, Unsaddle.smallestEigenpairs(rows, 3, options));
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  @Tag("slow")
  void aDenseMatrixOnEveryBackEnd(Backend backend) {
    double[] spectrum = IntStream.range(0, 420).mapToDouble(i -> Math.pow(i / 3, 2) - 5).toArray();
    double[][] a = rotated(spectrum, 4);
    Options options = ONE_THREAD.withBackend(backend);
    assertSmallest(spectrum, operator(a), Unsaddle.smallestEigenpairs(Rows.of(a), 20, options));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1138_bus", "bcsstk03", "model_48_8_3", "hangGlider_2"})
  @Tag("slow")
  void realMatricesAgreeWithLapack(String name) {
    try (Rows rows = DataFiles.readMatrix(TestFiles.shared("matrices/" + name + ".mtx"));
        Engine engine = Engine.open(Backend.AUTO, 1)) {
      double[][] a = IntStream.range(0, rows.rows()).mapToObj(rows::row).toArray(double[][]::new);
      Matrix matrix = engine.matrix(a.length, a.length);
      IntStream.range(0, a.length).forEach(i -> matrix.writeRow(i, a[i], 0));
      assertSmallest(matrix.eigen(), operator(a), Unsaddle.smallestEigenpairs(rows, 10));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20, 90})
  void aSpentBudgetGivesUpperBoundsAndNoVerdict(int budget) {
    double[] spectrum = IntStream.range(0, 200).mapToDouble(i -> i * i).toArray();
    List<Eigenpair> pairs =
        Unsaddle.smallestEigenpairs(
            operator(rotated(spectrum, 5)), 4, ONE_THREAD.withMaxEvaluations(budget));
    assertEquals(4, pairs.size());
    assertEquals(budget < 90, Double.isNaN(pairs.get(3).eigenvalue()));
    for (int j = 0; j < 4; j++) {
      assertFalse(pairs.get(j).isConverged() || pairs.get(j).eigenvalue() < spectrum[j]);
      assertEquals(budget, pairs.get(j).products());
    }
  }

  @Test
  void aCountOrFinderThatCannotWorkIsRefused() {
    Rows matrix = Rows.of(new double[][] {{1, 2}, {2, 1}});
    assertRefused("from 1 to 2", matrix, 3, ONE_THREAD);
    assertRefused("from 1 to 2", matrix, 0, ONE_THREAD);
    assertRefused("lanczos or shift-invert", matrix, 2, ONE_THREAD.withCurvature("power"));
  }

  private static void assertRefused(String part, Rows matrix, int count, Options options) {
    String message =
        assertThrows(
                IllegalArgumentException.class,
                () -> Unsaddle.smallestEigenpairs(matrix, count, options))
            .getMessage();
    assertTrue(message.contains(part), message);
  }

  private static void assertAllForms(double[] spectrum, int count, int seed) {
    double[][] a = rotated(spectrum, seed);
    for (Options method : METHODS) {
      Options options = method.withSeed(seed);
      List<Eigenpair> pairs = Unsaddle.smallestEigenpairs(Rows.of(a), count, options);
      assertEquals(count, pairs.size());
      assertSmallest(spectrum, operator(a), pairs);
      assertSmallest(
          spectrum, operator(a), Unsaddle.smallestEigenpairs(operator(a), count, options));
    }
  }

  private static void assertSmallest(
      double[] spectrum, SymmetricOperator a, List<Eigenpair> pairs) {
    double norm = Vectors.maxAbs(spectrum);
    for (int j = 0; j < pairs.size(); j++) {
      Eigenpair pair = pairs.get(j);
      double tolerance = 1e-7 * Math.abs(spectrum[j]) + 1e-12 * norm;
      assertTrue(pair.isConverged(), pair.message());
      assertEquals(spectrum[j], pair.eigenvalue(), tolerance, "eigenvalue " + j);
      double[] residual = new double[spectrum.length];
      a.multiply(pair.vector(), residual);
      Vectors.axpy(-pair.eigenvalue(), pair.vector(), residual);
      assertEquals(0, Vectors.norm(residual), 1.01 * tolerance, "residual " + j);
      for (int i = 0; i <= j; i++) {
        assertEquals(i == j ? 1 : 0, Vectors.dot(pairs.get(i).vector(), pair.vector()), 1e-12);
      }
    }
  }
}
