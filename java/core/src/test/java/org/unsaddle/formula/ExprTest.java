package org.unsaddle.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;

/** Single operations: published values, the edges of their domains, and their errors. */
class ExprTest {
  private static final double EULER = 0.57721566490153286;

  /** The value and two derivatives of a function of one unknown. */
  private static double[] jet(UnaryOperator<Expr> function, double at, Engine engine) {
    Expr x = Expr.unknown(1, 1);
    try (Oracle oracle = Samples.open(Formula.of(function.apply(x), x), engine)) {
      double[] slope = new double[1];
      double[] curvature = new double[1];
      oracle.hessianProduct(Batch.ALL, new double[] {at}, new double[] {1}, curvature);
      return new double[] {
        oracle.evaluate(Batch.ALL, new double[] {at}, slope), slope[0], curvature[0]
      };
    }
  }

  @Test
  void specialFunctionsMatchPublishedValues() {
    try (Engine engine = Engine.open(Backend.JAVA, 1)) {
      double slope = 2 / Math.sqrt(Math.PI) / Math.E;
      assertArrayEquals(
          new double[] {0.84270079294971487, slope, -2 * slope}, jet(Expr::erf, 1, engine), 1e-15);
      assertEquals(-0.99532226501895273, jet(Expr::erf, -2, engine)[0], 1e-15);
      assertEquals(0.99959304798255504, jet(Expr::erf, 2.5, engine)[0], 1e-15);
      assertEquals(-0.99997790950300141, jet(Expr::erf, -3, engine)[0], 1e-15);
      double pi2 = Math.PI * Math.PI;
      assertArrayEquals(new double[] {0, -EULER, pi2 / 6}, jet(Expr::logGamma, 1, engine), 1e-14);
      assertArrayEquals(
          new double[] {Math.log(Math.PI) / 2, -EULER - Math.log(4), pi2 / 2},
          jet(Expr::logGamma, 0.5, engine),
          1e-14);
      assertEquals(Math.log(2432902008176640000.0), jet(Expr::logGamma, 21, engine)[0], 1e-13);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void edgesOfDomainsStayFinite(Engines.Choice choice) {
    try (Engine engine = choice.open(1)) {
      assertArrayEquals(new double[] {0, 0, 0}, jet(x -> x.pow(3), 0, engine), 1e-300);
      assertArrayEquals(new double[] {0, 0, 0}, jet(x -> x.pow(2.5), 0, engine), 1e-300);
      assertArrayEquals(new double[] {-32, 80, -160}, jet(x -> x.pow(5), -2, engine));
      assertArrayEquals(new double[] {1, 0, 0}, jet(x -> x.pow(0), 0, engine));
      assertArrayEquals(new double[] {800, 1, 0}, jet(Expr::softplus, 800, engine), 1e-300);
      assertArrayEquals(new double[] {0, 0, 0}, jet(Expr::sigmoid, -800, engine), 1e-300);
      UnaryOperator<Expr> twice = x -> Expr.joinColumns(x, x).logSumExp();
      assertArrayEquals(new double[] {-900 + Math.log(2), 1, 0}, jet(twice, -900, engine), 1e-13);
      assertArrayEquals(new double[] {900 + Math.log(2), 1, 0}, jet(twice, 900, engine), 1e-13);
    }
  }

  @Test
  void thePointHoldsEachUnknownByRows() {
    Expr a = Expr.unknown(2, 3);
    Expr b = Expr.unknown(1, 2);
    Formula f = Formula.of(a.sum().add(b.sum()), b, a);
    double[] x = {1, 2, 3, 4, 5, 6, 7, 8};
    assertArrayEquals(new double[][] {{3, 4, 5}, {6, 7, 8}}, f.evaluate(a, x));
    assertArrayEquals(new double[][] {{15, 18, 21}}, f.evaluate(b.matmul(a), x));
    Expr data = Expr.data(Rows.of(new double[][] {{1, 0}, {1, 1}, {0, 2}}));
    assertArrayEquals(
        new double[][] {{3, 4}, {9, 11}, {12, 14}},
        f.evaluate(data.matmul(a).sliceColumns(0, 2), x));
  }

  @Test
  void mistakesAreNamedWhereTheyAreMade() {
    Expr a = Expr.unknown(3, 4);
    Expr b = Expr.unknown(5, 2);
    refuses("add: 3 x 4 and 5 x 2", () -> a.add(b));
    refuses("matmul: 3 x 4 and 5 x 2", () -> a.matmul(b));
    refuses("joinRows: 3 x 4 and 5 x 2", () -> Expr.joinRows(a, b));
    refuses("reshape: 3 x 4 and 5 x 2", () -> a.reshape(5, 2));
    refuses("3 x 4 matrix has no row 3", () -> a.gather(new int[] {0, 3}));
    refuses("3 x 4 matrix has no range from 2 up to 5", () -> a.sliceColumns(2, 5));
    refuses("not 0 x 2", () -> Expr.unknown(0, 2));
    refuses("Row 1 has 1 entries", () -> Expr.constant(new double[][] {{1, 2}, {3}}));
    refuses("finite, not NaN", () -> a.mul(Double.NaN));
    refuses("one number, not 3 x 4", () -> Formula.of(a, a));
    refuses("10 entries is missing", () -> Formula.of(a.sum().add(b.sum()), a));
    refuses("given twice", () -> Formula.of(a.sum(), a, a));
    refuses("is not an Expr.unknown", () -> Formula.of(a.sum(), a.transpose()));
    refuses("is not an Expr.unknown", () -> Formula.of(a.sum(), a.exp()));
    Expr tall = Expr.unknown(100_000, 1);
    Formula f = Formula.of(tall.sum(), tall);
    refuses(
        "the limit is 2 GiB",
        () -> f.evaluate(tall.matmul(tall.transpose()).sum(), new double[100_000]));
  }

  private static void refuses(String expected, Executable mistake) {
    String message = "" + assertThrows(IllegalArgumentException.class, mistake).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void aNanNamesItsOperation() {
    assertEquals("The operation log gave NaN.", cause(z -> z.sub(2.5).log().tanh()));
    assertEquals("The operation exp gave Infinity.", cause(z -> z.mul(300).exp().sin()));
    assertEquals("The derivative of sqrt gave Infinity.", cause(z -> z.sub(1).sqrt()));
    // An infinity that does no harm is not the cause.
    assertEquals(
        "The operation sqrt gave NaN.", cause(z -> z.mul(300).exp().tanh().add(z.neg().sqrt())));
    assertNull(cause(Expr::log));
  }

  private static @Nullable String cause(UnaryOperator<Expr> function) {
    Expr w = Expr.unknown(1, 1);
    Expr z = Expr.data(Rows.of(new double[][] {{1}, {2}, {3}})).mul(w);
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(Formula.of(function.apply(z).mean(), w), engine)) {
      return oracle.whyNotFinite(new double[] {1});
    }
  }
}
