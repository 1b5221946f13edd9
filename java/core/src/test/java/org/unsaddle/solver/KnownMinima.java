package org.unsaddle.solver;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.unsaddle.problem.Objective;

/** Small problems in natural units, each with the one value that all its local minima share. */
final class KnownMinima {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** What restricts a problem. */
  enum Term {
    NONE,
    BOX,
    L1,
    SPHERE,
    OWN_SPHERE,
    SIMPLEX,
    LINEAR,
    ORTHONORMAL
  }

  /** {@code data} holds the lower and upper bounds, or the equations with b as the last column. */
  record Problem(
      String name,
      Objective.ValueAndGradient function,
      double[] start,
      double minimum,
      Term term,
      double[][] data) {
    @Override
    public String toString() {
      return name;
    }
  }

  private KnownMinima() {}

  static List<Problem> all() {
    return Stream.of(classic(), free(), bounded(), constrained()).flatMap(List::stream).toList();
  }

  /** The sums of squares whose only minimum is 0. */
  private static List<Problem> classic() {
    Set<String> names = Set.of("Rosenbrock", "Powell singular", "Wood");
    return Stream.concat(
            ClassicFunctionsTest.inTwoUnknowns().stream(),
            ClassicFunctionsTest.inMoreUnknowns().stream())
        .filter(c -> names.contains(c.name()))
        .map(c -> free(c.name(), x -> Dual.squares(c.residuals().apply(x)), c.start(), 0))
        .toList();
  }

  private static List<Problem> free() {
    return List.of(
        free("double well from its saddle", x -> x[0].pow(2).plus(well(x[1])), at(1, 0), -0.25),
        free("wells from the top", x -> Dual.sum(4, j -> well(x[j])), at(0, 0, 0, 0), -1),
        free("ring", x -> Dual.squares(List.of(x)).plus(-1).pow(2), at(0, 0, 0), 0),
        free(
            "Himmelblau",
            x ->
                x[0].pow(2)
                    .plus(x[1])
                    .plus(-11)
                    .pow(2)
                    .plus(x[1].pow(2).plus(x[0]).plus(-7).pow(2)),
            at(0, 0),
            0),
        free("quartic", x -> Dual.sum(3, j -> x[j].plus(-j).pow(4)), at(2, 2, 3), 0),
        free("product", x -> x[0].times(x[1]).times(x[2]).plus(-1).pow(2), at(0, 0, 0), 0),
        free("hyperbola", x -> x[0].times(x[1]).plus(-1).pow(2), at(0, 0), 0),
        free("cosh", x -> Dual.sum(2, j -> x[j].exp().plus(x[j].times(-1).exp())), at(3, -2), 4),
        free("barrier", x -> Dual.sum(2, j -> x[j].minus(x[j].log())), at(5, 0.1), 2),
        free(
            "bump",
            x -> x[0].pow(2).times(0.5).plus(x[0].pow(2).times(-0.5).exp().times(10)),
            at(0),
            1 + Math.log(10)),
        free(
            "inflection",
            x -> x[0].pow(4).times(3).plus(x[0].pow(3).times(4)).plus(x[1].pow(2)),
            at(0, 1),
            -1),
        free("cosines", x -> x[0].cos().plus(x[0].plus(x[1]).cos()), at(0, 0), -2),
        free(
            "collinear",
            x -> Dual.sum(8, i -> x[0].plus(x[1].times(1e4 + i)).plus(-i).pow(2)),
            at(0, 0),
            0),
        free("chain", KnownMinima::chain, at(3, -1, 2, 0, 1, -2), 0),
        free("redundant", x -> x[0].plus(x[1]).plus(-3).pow(2).plus(x[2].pow(2)), at(0, 0, 1), 0));
  }

  private static List<Problem> bounded() {
    return List.of(
        boxed(
            "Rosenbrock in a box",
            Functions::rosenbrock,
            at(-1.2, 0.3),
            at(-2, -2),
            at(0.5, 0.5),
            0.25),
        boxed(
            "power",
            Dual.of(x -> x[0].pow(2.5).plus(x[0]).plus(x[1].plus(-1).pow(2))),
            at(3, 4),
            at(0, 0),
            at(10, 10),
            0),
        boxed(
            "reciprocal", Dual.of(x -> x[0].plus(x[0].pow(-1))), at(50), at(1e-2), at(INFINITY), 2),
        boxed(
            "copositive",
            Dual.of(x -> Dual.squares(List.of(x)).plus(x[0].times(x[1]).times(4))),
            at(1, 2),
            at(0, 0),
            at(INFINITY, INFINITY),
            0),
        boxed(
            "corner saddle",
            Dual.of(
                x ->
                    x[0].pow(2)
                        .plus(x[1].pow(2))
                        .plus(x[0].times(x[1]).times(10))
                        .minus(x[2].pow(2))),
            at(0, 0, 0),
            at(0, 0, 0),
            at(1, 1, 1),
            -1),
        boxed(
            "concave",
            Dual.of(x -> Dual.squares(List.of(x)).times(-1)),
            at(0, 0, 0),
            at(-1, -1, -1),
            at(1, 1, 1),
            -3),
        boxed(
            "plane", Dual.of(x -> x[0].minus(x[1].times(2))), at(0.5, 0.5), at(0, 0), at(1, 1), -2),
        boxed("root", Dual.of(x -> x[0].minus(x[0].pow(0.5).times(2))), at(0), at(0), at(10), -1),
        boxed(
            "held chain",
            Dual.of(KnownMinima::chain),
            at(3, 2, 2, 1),
            at(1, -9, -9, -9),
            at(9, 9, 9, 9),
            1.25));
  }

  private static List<Problem> constrained() {
    Objective.ValueAndGradient rayleigh = Dual.of(x -> Dual.sum(5, j -> x[j].pow(2).times(j + 1)));
    Objective.ValueAndGradient distance =
        Dual.of(x -> Dual.sum(3, j -> x[j].plus(-at(0.9, 0.5, -1)[j]).pow(2)));
    Objective.ValueAndGradient lasso =
        Dual.of(x -> chain(new Dual[] {x[0].plus(-3), x[1].plus(2), x[2].plus(-1), x[3]}));
    double[] e3 = at(0, 0, 1, 0, 0);
    double[] third = at(1.0 / 3, 1.0 / 3, 1.0 / 3);
    return List.of(
        on(Term.L1, "lasso", lasso, at(0, 0, 0, 0), Double.NaN),
        on(Term.L1, "lasso from afar", lasso, at(5, 5, -5, 1), Double.NaN),
        on(Term.SPHERE, "Rayleigh quotient", rayleigh, e3, 1),
        on(Term.OWN_SPHERE, "Rayleigh quotient by projection", rayleigh, e3, 1),
        on(
            Term.SPHERE,
            "height",
            Dual.of(x -> x[0].times(3).plus(x[1].times(4))),
            at(0.6, 0.8),
            -5),
        on(
            Term.SIMPLEX,
            "concave simplex",
            Dual.of(x -> Dual.squares(List.of(x)).times(-1)),
            third,
            -1),
        on(Term.SIMPLEX, "nearest mixture", distance, third, 1.08),
        on(
            Term.ORTHONORMAL,
            "subspace",
            Dual.of(x -> Dual.sum(6, k -> x[k].pow(2).times(k / 2 + 1))),
            at(0, 0, 1, 0, 0, 1),
            3),
        on(Term.LINEAR, "nearest on a plane", distance, at(1, 0, 0), 0.12, at(1, 1, 1, 1)),
        on(
            Term.LINEAR,
            "well on a line",
            Dual.of(x -> well(x[0]).plus(x[1].pow(2)).minus(x[2].pow(2))),
            at(0, 0, 0),
            -0.25,
            at(1, -1, 0, 0),
            at(0, 1, -1, 0)));
  }

  private static Dual well(Dual x) {
    return x.pow(4).times(0.25).minus(x.pow(2).times(0.5));
  }

  /** Springs that tie the unknowns to each other, and both ends to 0. */
  private static Dual chain(Dual[] x) {
    Dual ends = x[0].pow(2).plus(x[x.length - 1].pow(2));
    return ends.plus(Dual.sum(x.length - 1, j -> x[j].minus(x[j + 1]).pow(2)));
  }

  private static Problem free(
      String name, Function<Dual[], Dual> f, double[] start, double minimum) {
    return on(Term.NONE, name, Dual.of(f), start, minimum);
  }

  private static Problem boxed(
      String name,
      Objective.ValueAndGradient f,
      double[] start,
      double[] lower,
      double[] upper,
      double minimum) {
    return on(Term.BOX, name, f, start, minimum, lower, upper);
  }

  private static Problem on(
      Term term,
      String name,
      Objective.ValueAndGradient f,
      double[] start,
      double minimum,
      double[]... data) {
    return new Problem(name, f, start, minimum, term, data);
  }

  private static double[] at(double... x) {
    return x;
  }
}
