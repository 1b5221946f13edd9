package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** A problem with x = scale·(u + shift) for its natural unknowns u, and f = factor·(φ + offset). */
final class InOtherUnits {
  private final KnownMinima.Problem problem;
  private final double[] scales;
  private final double[] shifts;
  private final double factor;
  private final double l1;
  private final double minimum;
  private final double gap;
  private final double offset;

  /** Draws as much change as the problem's term admits, and as float64 still resolves. */
  InOtherUnits(KnownMinima.Problem problem, RandomGenerator random) {
    this.problem = problem;
    int d = problem.start().length;
    KnownMinima.Term term = problem.term();
    boolean shifted =
        Set.of(KnownMinima.Term.NONE, KnownMinima.Term.BOX, KnownMinima.Term.LINEAR).contains(term);
    double common = term == KnownMinima.Term.ORTHONORMAL ? 1 : power(random, -9, 9);
    scales = new double[d];
    shifts = new double[d];
    for (int j = 0; j < d; j++) {
      scales[j] = shifted || term == KnownMinima.Term.L1 ? power(random, -9, 9) : common;
      shifts[j] = shifted && random.nextBoolean() ? random.nextGaussian() * power(random, 0, 6) : 0;
    }
    factor = power(random, -12, 12);
    l1 = term == KnownMinima.Term.L1 ? factor / scales[random.nextInt(d)] : 0;
    minimum = l1 > 0 ? natural(byCoordinateDescent()) : problem.minimum();
    gap = Math.max(natural(problem.start()) - minimum, l1 > 0 ? 1 : 0);
    double size = Math.min(gap, 100);
    offset = random.nextBoolean() ? size * random.nextGaussian() * power(random, 0, 7) : 0;
  }

  Objective objective(boolean valuesOnly) {
    int d = scales.length;
    Objective smooth =
        valuesOnly
            ? Objective.ofValues(d, x -> evaluate(x, new double[d]))
            : Objective.of(d, this::evaluate);
    return switch (problem.term()) {
      case NONE -> smooth;
      case BOX -> smooth.plus(Proximal.box(scaled(problem.data()[0]), scaled(problem.data()[1])));
      case L1 -> smooth.plus(Proximal.l1(l1));
      case SPHERE -> smooth.plus(Proximal.sphere(scales[0]));
      case OWN_SPHERE -> smooth.plus(Functions.opaque(Proximal.sphere(scales[0])));
      case SIMPLEX -> smooth.plus(Proximal.simplex(scales[0]));
      case ORTHONORMAL -> smooth.plus(Proximal.orthonormal(3, 2));
      case LINEAR -> smooth.plus(equations());
    };
  }

  /** Bounds that no minimum touches. */
  Proximal wideBox() {
    double[] far = new double[scales.length];
    Arrays.fill(far, 1e40);
    return Proximal.box(scaled(Arrays.stream(far).map(u -> -u).toArray()), scaled(far));
  }

  String name() {
    return problem.name();
  }

  double[] start() {
    return scaled(problem.start());
  }

  /** How far x is above the minimum, as a share of the start's distance from it. */
  double excess(double[] x) {
    return (natural(unscaled(x)) - minimum) / gap;
  }

  private double evaluate(double[] x, double[] gradient) {
    double[] u = unscaled(x);
    if (problem.term() == KnownMinima.Term.BOX) {
      double[] lower = scaled(problem.data()[0]);
      double[] upper = scaled(problem.data()[1]);
      assertTrue(
          IntStream.range(0, x.length).allMatch(j -> x[j] >= lower[j] && x[j] <= upper[j]),
          "called outside its bounds");
    }
    double value = problem.function().evaluate(u, gradient);
    Arrays.setAll(gradient, j -> factor * gradient[j] / scales[j]);
    return factor * (value + offset);
  }

  private double natural(double[] u) {
    double penalty =
        IntStream.range(0, u.length).mapToDouble(j -> weight(j) * Math.abs(u[j])).sum();
    return problem.function().evaluate(u, new double[u.length]) + penalty;
  }

  private double weight(int j) {
    return l1 * scales[j] / factor;
  }

  /** The L1 problems are quadratics with a curvature of 4 along each unknown. */
  private double[] byCoordinateDescent() {
    double[] u = new double[scales.length];
    double[] gradient = new double[u.length];
    for (int step = 0; step < 200 * u.length; step++) {
      int j = step % u.length;
      problem.function().evaluate(u, gradient);
      double free = u[j] - gradient[j] / 4;
      u[j] = Math.signum(free) * Math.max(0, Math.abs(free) - weight(j) / 4);
    }
    return u;
  }

  private Proximal equations() {
    double[][] a = new double[problem.data().length][scales.length];
    double[] b = new double[a.length];
    for (int r = 0; r < a.length; r++) {
      double[] row = problem.data()[r];
      Arrays.setAll(a[r], j -> row[j] / scales[j]);
      b[r] = row[scales.length] + Vectors.dot(shifts, row);
    }
    return Proximal.linear(a, b);
  }

  private double[] scaled(double[] u) {
    return IntStream.range(0, u.length).mapToDouble(j -> scales[j] * (u[j] + shifts[j])).toArray();
  }

  private double[] unscaled(double[] x) {
    double[] u = new double[x.length];
    Arrays.setAll(u, j -> x[j] / scales[j] - shifts[j]);
    if (problem.term() == KnownMinima.Term.BOX) {
      // Rounding may put the bound itself just outside.
      Arrays.setAll(u, j -> Math.max(problem.data()[0][j], Math.min(problem.data()[1][j], u[j])));
    }
    return u;
  }

  private static double power(RandomGenerator random, double least, double most) {
    return Math.pow(10, random.nextDouble(least, most));
  }

  @Override
  public String toString() {
    return problem
        + ", scales "
        + Arrays.toString(scales)
        + ", shifts "
        + Arrays.toString(shifts)
        + ", factor "
        + factor
        + ", offset "
        + offset;
  }
}
