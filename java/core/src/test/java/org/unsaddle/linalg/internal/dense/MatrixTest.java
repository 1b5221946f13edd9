package org.unsaddle.linalg.internal.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.ExactSum;

class MatrixTest {
  private final Random random = new Random(1);

  /** A view inside a larger matrix, so that offsets and strides matter. */
  private Matrix random(Engine engine, int rows, int columns, boolean transpose) {
    if (transpose) {
      return random(engine, columns, rows, false);
    }
    Matrix matrix = engine.matrix(rows + 1, columns + 3).block(1, 2, rows, columns);
    matrix.write(random.doubles((long) rows * columns, -1, 1).toArray());
    return matrix;
  }

  private static double at(Matrix m, boolean transpose, int i, int j) {
    return transpose ? m.get(j, i) : m.get(i, j);
  }

  /** The second-difference matrix, whose eigenvalues are 2 - 2 cos(k pi / (n + 1)). */
  private static Matrix laplacian(Engine engine, int n) {
    Matrix a = engine.matrix(n, n);
    a.addToDiagonal(2);
    for (int i = 1; i < n; i++) {
      a.set(i, i - 1, -1);
      a.set(i - 1, i, Double.NaN);
    }
    return a;
  }

  private static double eigenvalue(int k, int n) {
    return 2 - 2 * Math.cos(k * Math.PI / (n + 1));
  }

  private static void assertEigenvector(int k, double[] v) {
    int n = v.length;
    for (int i = 0; i < n; i++) {
      double expected = Math.sqrt(2.0 / (n + 1)) * Math.sin(k * Math.PI * (i + 1) / (n + 1));
      assertEquals(expected, v[i] * Math.signum(v[0]), 1e-11);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void productsAgreeWithExactArithmetic(Backend backend) {
    int[][] shapes = {
      {1, 1, 1}, {3, 5, 0}, {7, 2, 9}, {17, 33, 5}, {403, 41, 263}, {10, 771, 600}, {790, 7, 131}
    };
    try (Engine engine = Engine.open(backend, 3)) {
      for (int[] shape : shapes) {
        for (int flags = 0; flags < 4; flags++) {
          checkProducts(engine, shape[0], shape[1], shape[2], flags % 2 == 1, flags > 1);
        }
      }
    }
  }

  private void checkProducts(Engine engine, int m, int n, int depth, boolean flipA, boolean flipB) {
    Matrix a = random(engine, m, depth, flipA);
    Matrix b = random(engine, depth, n, flipB);
    Matrix c = random(engine, m, n, false);
    Matrix square = random(engine, m, m, false);
    Matrix oldC = c.copy();
    Matrix oldSquare = square.copy();
    double beta = flipA == flipB ? 0.5 : 0;
    c.set(0, 0, beta == 0 ? Double.NaN : c.get(0, 0));
    c.gemm(-2, a, flipA, b, flipB, beta);
    square.syrk(-2, a, flipA, beta);
    for (int trial = 0; trial < 400; trial++) {
      int i = trial < 2 ? trial * (m - 1) : random.nextInt(m);
      int j = trial < 2 ? trial * (n - 1) : random.nextInt(n);
      int other = random.nextInt(m);
      ExactSum product = new ExactSum().add(beta, oldC.get(i, j));
      ExactSum symmetric = new ExactSum().add(other <= i ? beta : 1, oldSquare.get(i, other));
      for (int k = 0; k < depth; k++) {
        product.add(-2 * at(a, flipA, i, k), at(b, flipB, k, j));
        symmetric.add(other <= i ? -2 * at(a, flipA, i, k) : 0, at(a, flipA, other, k));
      }
      product.check(c.get(i, j), "gemm");
      symmetric.check(square.get(i, other), "syrk");
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void vectorProductsAgreeWithExactArithmetic(Backend backend) {
    try (Engine engine = Engine.open(backend, 1)) {
      Matrix a = random(engine, 13, 21, false);
      Matrix square = a.block(0, 0, 13, 13).copy();
      double[] x = random.doubles(21).toArray();
      double[][] outs = new double[3][21];
      Arrays.stream(outs).forEach(out -> Arrays.fill(out, Double.NaN));
      a.multiply(x, outs[0]);
      a.multiplyTransposed(x, outs[1]);
      square.symmetricMultiply(x, outs[2]);
      square.mirrorLower();
      Matrix[] matrices = {a, a, square};
      for (int which = 0; which < 3; which++) {
        for (int i = 0; i < (which == 1 ? 21 : 13); i++) {
          ExactSum sum = new ExactSum();
          for (int j = 0; j < (which == 0 ? 21 : 13); j++) {
            sum.add(at(matrices[which], which == 1, i, j), x[j]);
          }
          sum.check(outs[which][i], "product " + which);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void choleskySolvesAndFindsTheEdgeOfDefiniteness(Backend backend) {
    try (Engine engine = Engine.open(backend, 2)) {
      for (int n : new int[] {1, 2, 127, 129, 530}) {
        Matrix a = engine.matrix(n, n);
        a.syrk(1, random(engine, n, 20, false), false, 0);
        a.addToDiagonal(1);
        double[] x = random.doubles(n).toArray();
        double[] b = new double[n];
        a.symmetricMultiply(x, b);
        assertTrue(a.cholesky());
        a.solveLower(b);
        a.solveUpper(b);
        assertArrayEquals(x, b, 1e-10);
        for (double gap : new double[] {-1e-10, 1e-10}) {
          Matrix shifted = laplacian(engine, n);
          shifted.addToDiagonal(gap - eigenvalue(1, n));
          assertEquals(gap > 0, shifted.cholesky());
        }
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
          for (int column : new int[] {0, n / 2, n - 1}) {
            Matrix spoilt = laplacian(engine, n);
            spoilt.set(n - 1, column, bad);
            assertFalse(spoilt.cholesky());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void eigenpairsMatchTheClosedForm(Backend backend) {
    try (Engine engine = Engine.open(backend, 1)) {
      for (int n : new int[] {1, 2, 9, 60}) {
        Matrix a = laplacian(engine, n);
        double[] v = new double[n];
        assertEquals(eigenvalue(1, n), a.smallestEigenpair(v), 1e-14);
        assertEigenvector(1, v);
        double[] values = a.eigen();
        for (int k = 1; k <= n; k++) {
          assertEquals(eigenvalue(k, n), values[k - 1], 1e-13);
          a.readRow(k - 1, v, 0);
          assertEigenvector(k, v);
        }
        a.set(n - 1, 0, Double.NaN);
        assertEquals(Double.NaN, a.smallestEigenpair(v));
        assertEquals(Double.NaN, a.eigen()[0]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void degenerateAndBadlyScaledMatricesHaveUnitEigenvectors(Backend backend) {
    try (Engine engine = Engine.open(backend, 1)) {
      for (double scale : new double[] {0, 1e-300, 1e-150, 1, 1e150, 1e300}) {
        for (double coupling : new double[] {0, 1}) {
          double[] v = new double[3];
          double expected = scale * (1 - coupling);
          Matrix a = engine.matrix(3, 3);
          a.addToDiagonal(scale);
          a.set(2, 0, coupling * scale);
          assertEquals(expected, a.smallestEigenpair(v), 1e-14 * scale);
          assertEquals(1, Loops.dot(v, v, 3), 1e-14, "at scale " + scale);
          assertEquals(expected, a.eigen()[0], 1e-14 * scale);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void misuseThrows(Backend backend) {
    Engine engine = Engine.open(backend, 1);
    Matrix a = engine.matrix(2, 3);
    Matrix square = engine.matrix(2, 2);
    Matrix view = a.rowRange(0, 2);
    assertThrows(IndexOutOfBoundsException.class, () -> a.get(0, 3));
    assertThrows(IndexOutOfBoundsException.class, () -> a.block(1, 1, 2, 1));
    assertThrows(IllegalArgumentException.class, () -> a.multiply(new double[2], new double[2]));
    assertThrows(IllegalArgumentException.class, () -> square.gemm(1, a, false, a, false, 0));
    assertThrows(IllegalArgumentException.class, () -> square.syrk(1, square, false, 0));
    assertThrows(IllegalArgumentException.class, a::cholesky);
    assertThrows(IllegalArgumentException.class, () -> engine.matrix(65536, 65536));
    a.close();
    assertThrows(IllegalStateException.class, () -> view.get(0, 0));
    assertThrows(IllegalStateException.class, () -> square.syrk(1, view, false, 0));
    engine.close();
    assertThrows(IllegalStateException.class, () -> square.get(0, 0));
    assertThrows(IllegalStateException.class, () -> engine.matrix(1, 1));
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void scalingABlockLeavesItsNeighboursAlone(Backend backend) {
    try (Engine engine = Engine.open(backend, 2)) {
      // The largest is stored in huge pages, where there are any.
      for (int n : new int[] {3, 9, 70, 600}) {
        for (double factor : new double[] {0, -0.25}) {
          Matrix a = random(engine, n, n + 5, false);
          Matrix before = a.copy();
          a.block(1, 2, n - 2, n).scale(factor);
          for (int i = 0; i < n; i++) {
            for (int j = 0; j < n + 5; j++) {
              boolean inside = i >= 1 && i < n - 1 && j >= 2 && j < n + 2;
              assertEquals((inside ? factor : 1) * before.get(i, j), a.get(i, j), 0);
            }
          }
        }
      }
    }
  }
}
