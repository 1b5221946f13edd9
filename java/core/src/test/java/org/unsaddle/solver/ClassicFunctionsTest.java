package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;

/**
 * Moré, Garbow and Hillstrom, "Testing unconstrained optimization software": the published minima.
 */
class ClassicFunctionsTest {
  private static final double[] BARD = {
    0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39
  };

  record Case(String name, double minimum, double[] start, Function<Dual[], List<Dual>> residuals) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Case> inTwoUnknowns() {
    return List.of(
        new Case(
            "Rosenbrock",
            0,
            at(-1.2, 1),
            x -> List.of(x[1].minus(x[0].pow(2)).times(10), x[0].plus(-1))),
        new Case(
            "Freudenstein and Roth",
            48.9842,
            at(0.5, -2),
            x ->
                List.of(
                    x[0].plus(-13)
                        .plus(x[1].pow(2).times(5))
                        .minus(x[1].pow(3))
                        .minus(x[1].times(2)),
                    x[0].plus(-29).plus(x[1].pow(3)).plus(x[1].pow(2)).minus(x[1].times(14)))),
        new Case(
            "Powell badly scaled",
            0,
            at(0, 1),
            x ->
                List.of(
                    x[0].times(x[1]).times(1e4).plus(-1),
                    x[0].times(-1).exp().plus(x[1].times(-1).exp()).plus(-1.0001))),
        new Case(
            "Brown badly scaled",
            0,
            at(1, 1),
            x -> List.of(x[0].plus(-1e6), x[1].plus(-2e-6), x[0].times(x[1]).plus(-2))),
        new Case(
            "Beale",
            0,
            at(1, 1),
            x -> terms(3, i -> x[0].times(x[1].pow(i).plus(-1)).plus(at(1.5, 2.25, 2.625)[i - 1]))),
        new Case(
            "Jennrich and Sampson",
            124.362,
            at(0.3, 0.4),
            x -> terms(10, i -> x[0].times(i).exp().plus(x[1].times(i).exp()).plus(-2 - 2 * i))));
  }

  static List<Case> inMoreUnknowns() {
    return List.of(
        new Case(
            "helical valley",
            0,
            at(-1, 0, 0),
            x ->
                List.of(
                    x[2].minus(
                            x[1].over(x[0])
                                .atan()
                                .times(5 / Math.PI)
                                .plus(x[0].value() < 0 ? 5 : 0))
                        .times(10),
                    x[0].pow(2).plus(x[1].pow(2)).pow(0.5).plus(-1).times(10),
                    x[2])),
        new Case(
            "Bard",
            8.21487e-3,
            at(1, 1, 1),
            x ->
                terms(
                    15,
                    i ->
                        x[0].plus(
                                x[1].times(16 - i)
                                    .plus(x[2].times(Math.min(i, 16 - i)))
                                    .pow(-1)
                                    .times(i))
                            .plus(-BARD[i - 1]))),
        new Case(
            "Box three-dimensional",
            0,
            at(0, 10, 20),
            x ->
                terms(
                    10,
                    i ->
                        x[0].times(-0.1 * i)
                            .exp()
                            .minus(x[1].times(-0.1 * i).exp())
                            .minus(x[2].times(Math.exp(-0.1 * i) - Math.exp(-i))))),
        new Case(
            "Powell singular",
            0,
            at(3, -1, 0, 1),
            x ->
                List.of(
                    x[0].plus(x[1].times(10)),
                    x[2].minus(x[3]).times(Math.sqrt(5)),
                    x[1].minus(x[2].times(2)).pow(2),
                    x[0].minus(x[3]).pow(2).times(Math.sqrt(10)))),
        new Case(
            "Wood",
            0,
            at(-3, -1, -3, -1),
            x ->
                List.of(
                    x[1].minus(x[0].pow(2)).times(10),
                    x[0].plus(-1),
                    x[3].minus(x[2].pow(2)).times(Math.sqrt(90)),
                    x[2].plus(-1),
                    x[1].plus(x[3]).plus(-2).times(Math.sqrt(10)),
                    x[1].minus(x[3]).times(Math.sqrt(0.1)))),
        new Case(
            "Brown and Dennis",
            85822.2,
            at(25, 5, -5, -1),
            x ->
                terms(
                    20,
                    i ->
                        x[0].plus(x[1].times(i / 5.0))
                            .plus(-Math.exp(i / 5.0))
                            .pow(2)
                            .plus(
                                x[2].plus(x[3].times(Math.sin(i / 5.0)))
                                    .plus(-Math.cos(i / 5.0))
                                    .pow(2)))),
        new Case(
            "penalty I",
            2.24997e-5,
            at(1, 2, 3, 4),
            x ->
                terms(
                    5,
                    i ->
                        i < 5
                            ? x[i - 1].plus(-1).times(Math.sqrt(1e-5))
                            : Stream.of(x)
                                .map(entry -> entry.pow(2))
                                .reduce(Dual::plus)
                                .orElseThrow()
                                .plus(-0.25))));
  }

  @ParameterizedTest
  @MethodSource({"inTwoUnknowns", "inMoreUnknowns"})
  void reachesThePublishedMinimumWithDefaultOptions(Case c) {
    Result result =
        Unsaddle.minimize(Dual.leastSquares(c.start().length, c.residuals()), c.start());
    assertTrue(result.isCertified(), result.message());
    assertEquals(c.minimum(), result.value(), 1e-5 * c.minimum() + 1e-12);
  }

  private static double[] at(double... x) {
    return x;
  }

  private static List<Dual> terms(int count, Function<Integer, Dual> term) {
    return IntStream.rangeClosed(1, count).boxed().map(term).toList();
  }
}
