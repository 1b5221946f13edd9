package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** The built-in constraints, against closed forms. */
class ConstraintsTest {
  static Stream<Proximal> constraints() {
    double[][] a = {{1, 2, 0, -1, 0, 3}, {0, 1, 1, 1, 0, 0}, {1, 3, 1, 0, 0, 3}};
    return Stream.of(
        Proximal.sphere(2),
        Proximal.simplex(3),
        Proximal.orthonormal(3, 2),
        Proximal.linear(a, new double[] {1, 2, 3}));
  }

  @ParameterizedTest
  @MethodSource("constraints")
  void aProjectionIsFeasibleAndNoOtherFeasiblePointIsNearer(Proximal constraint) {
    RandomGenerator random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      double[] x = trial == 0 ? new double[6] : random.doubles(6, -3, 3).toArray();
      double[] nearest = x.clone();
      constraint.apply(nearest, 1);
      assertEquals(0, constraint.value(nearest));
      assertEquals(Double.POSITIVE_INFINITY, constraint.value(x));
      double[] other = random.doubles(6, -0.1, 0.1).toArray();
      Vectors.axpy(1, nearest, other);
      constraint.apply(other, 1);
      assertTrue(Vectors.distance(x, nearest) <= Vectors.distance(x, other) + 1e-12);
    }
  }

  /** The trace of XᵀAX is lowest at the sum of A's smallest eigenvalues, and stationary at any. */
  @ParameterizedTest
  @CsvSource({"6,false", "6,true", "1500,false"})
  void orthonormalColumnsLeaveAHigherInvariantSubspace(int rows, boolean own) {
    double[] curvatures =
        IntStream.range(0, 2 * rows).mapToDouble(k -> 2 * Math.min(9, k / 2 + 1)).toArray();
    Proximal term = Proximal.orthonormal(rows, 2);
    Objective f = Functions.quadratic(curvatures).plus(own ? Functions.opaque(term) : term);
    double[] start = new double[2 * rows];
    start[0] = 1;
    start[7] = 1;
    assertEquals(Status.SADDLE, Unsaddle.certify(f, start).status());
    Result result = Unsaddle.minimize(f, start);
    assertTrue(result.isCertified(), result.message());
    assertEquals(3, result.value(), 1e-10);
  }

  @Test
  void curvatureAcrossLinearEquationsDoesNotCount() {
    Objective f =
        Functions.quadratic(3, -1)
            .plus(Proximal.linear(new double[][] {{1, -1}}, new double[] {2}));
    for (Options options :
        List.of(Options.defaults(), Options.defaults().withEps(1e-9).withEpsH(1e-6))) {
      Result result = Unsaddle.minimize(f, new double[] {5, 5}, options);
      assertTrue(result.isCertified(), result.message());
      assertArrayEquals(new double[] {-1, -3}, result.x(), 1e-8);
    }
  }

  @Test
  void badArgumentsAreNamed() {
    assertRefused("radius", () -> Proximal.sphere(0));
    assertRefused("total", () -> Proximal.simplex(Double.NaN));
    assertRefused("rows", () -> Proximal.orthonormal(2, 3));
    assertRefused(
        "contradict", () -> Proximal.linear(new double[][] {{1, 1}, {2, 2}}, new double[] {1, 3}));
    assertRefused("b has 2", () -> Proximal.linear(new double[][] {{1, 1}}, new double[2]));
    for (Proximal wrongSize :
        List.of(
            Proximal.orthonormal(2, 2), Proximal.linear(new double[][] {{1, 1}}, new double[1]))) {
      assertRefused(
          "3 unknowns",
          () -> Unsaddle.minimize(Functions.quadratic(1, 1, 1).plus(wrongSize), new double[3]));
    }
  }

  private static void assertRefused(String mention, Runnable action) {
    String message = assertThrows(IllegalArgumentException.class, action::run).getMessage();
    assertTrue(message.contains(mention), message);
  }
}
