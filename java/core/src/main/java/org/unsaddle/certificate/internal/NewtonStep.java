package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * The step that minimises a local model within the bounds, and with the kinks of an L1 term. It is
 * an active-set method: solve on the free unknowns, hold those that reach an edge, and release
 * those that pull away from one.
 */
final class NewtonStep {
  /** The nominal nanoseconds that factoring may take, beyond a few rounds. */
  private static final double AFFORDABLE = 2e9;

  private static final int FEW_ROUNDS = 6;
  private static final int LEAST_ROUNDS = 30;

  private final LocalModel model;
  private final ProximalTerm term;
  private final double[] x;
  private final double damping;
  private final BitSet fixed;
  private double[] step;
  private double[] lead;
  private Tangent tangent = Tangent.FREE;
  private double decrease;
  private double norm;
  private boolean complete;

  /** Solves the model plus {@code damping} times its scales. */
  NewtonStep(LocalModel model, double damping) {
    this(model, damping, new BitSet());
  }

  /** The same with the unknowns in {@code fixed} kept as they are. */
  NewtonStep(LocalModel model, double damping, BitSet fixed) {
    this.fixed = fixed;
    this.model = model;
    this.damping = damping;
    term = model.point().term();
    x = model.point().x();
    step = new double[x.length];
    lead = step;
    solve();
  }

  double[] vector() {
    return step;
  }

  /** A direction in which the model's curvature says least about the fall. */
  double[] lead() {
    return lead;
  }

  /** How much lower the model is at the step. */
  double decrease() {
    return decrease;
  }

  /** The norm of the metric on the unknowns that were free. */
  double norm() {
    return norm;
  }

  Tangent tangent() {
    return tangent;
  }

  /** False if the rounds ran out, so that the model may fall further. */
  boolean isComplete() {
    return complete;
  }

  private void solve() {
    boolean edges = term.hasEdges();
    double resolution = model.point().resolution();
    double[] gradient = edges ? model.point().gradient().clone() : model.point().gradient();
    int[] free = Arrays.stream(model.point().interior()).filter(j -> !fixed.get(j)).toArray();
    double atRelease = Double.NEGATIVE_INFINITY;
    double spent = 0;
    for (int round = 0; !complete; round++) {
      try (Subspace space = new Subspace(model, free, model.scales(), damping)) {
        tangent = space.tangent();
        double[] slopes = Face.slopes(term, edges ? position() : x, gradient, tangent);
        Subspace.Solution solution = space.solve(slopes, resolution, free.length < x.length);
        norm = Math.max(norm, space.norm());
        lead = solution.lead();
        if (!edges || (round == 0 && free.length == x.length && staysInside(solution.step()))) {
          step = solution.step();
          decrease = solution.decrease();
          complete = true;
          return;
        }
        if (!Vectors.isFinite(solution.step())) {
          // A curvature near underflow, on a plateau. A damped step can still be tried.
          decrease = Double.NaN;
          return;
        }
        int[] kept = advance(free, slopes, solution, gradient);
        if (kept.length == free.length) {
          kept = release(free, gradient);
          // A release that gained nothing was prompted by rounding.
          complete = kept.length == free.length || decrease <= atRelease + 1e-3 * resolution;
          atRelease = decrease;
        }
        spent += model.matrix() == null ? AFFORDABLE / FEW_ROUNDS : Math.pow(free.length + 30, 3);
        free = kept;
      }
      int allowed = decrease > resolution ? FEW_ROUNDS : LEAST_ROUNDS;
      if ((round >= allowed && spent > AFFORDABLE) || round > LEAST_ROUNDS + 4 * x.length) {
        return;
      }
    }
  }

  private boolean staysInside(double[] move) {
    return IntStream.range(0, x.length)
        .allMatch(
            j ->
                x[j] + move[j] > term.floor(j, x[j], 0)
                    && x[j] + move[j] < term.ceiling(j, x[j], 0));
  }

  private double[] position() {
    double[] at = new double[x.length];
    Vectors.combine(1, x, 1, step, at);
    term.clamp(at);
    return at;
  }

  /** Moves along a solution as far as pays, and returns the unknowns that are still free. */
  private int[] advance(
      int[] free, double[] slopes, Subspace.Solution solution, double[] gradient) {
    double[] at = position();
    double[] direction = solution.step();
    double[] ends = new double[x.length];
    double[] reach = new double[x.length];
    double first = 1;
    for (int j : free) {
      double g = gradient[j];
      ends[j] = direction[j] < 0 ? term.floor(j, at[j], g) : term.ceiling(j, at[j], g);
      reach[j] = direction[j] == 0 ? Double.POSITIVE_INFINITY : (ends[j] - at[j]) / direction[j];
      first = Math.min(first, reach[j]);
    }
    double[] move = new double[x.length];
    double[] change = new double[x.length];
    // Bending the step at the edges can pass many at once, but breaks an equation.
    double length = term.isSeparable() ? 1 : first;
    double gain;
    for (int attempt = 0; ; attempt++, length = attempt < 3 ? Math.max(first, length / 4) : first) {
      for (int j : free) {
        move[j] = Math.min(length, reach[j]) * direction[j];
      }
      model.multiply(move, change, false);
      Arrays.setAll(change, j -> change[j] + damping * model.scales()[j] * move[j]);
      gain = -Vectors.dot(slopes, move) - Vectors.dot(move, change) / 2;
      if (!(length > first) || gain >= length * solution.decrease() / 2) {
        break;
      }
    }
    decrease += length == first ? (2 - length) * length * solution.decrease() : gain;
    double taken = length;
    for (int j : free) {
      step[j] = reach[j] <= taken ? stepTo(j, ends[j]) : step[j] + move[j];
    }
    Arrays.setAll(gradient, j -> gradient[j] + change[j] - term.l2(j) * move[j]);
    return Arrays.stream(free).filter(j -> reach[j] > taken).toArray();
  }

  /** A step that reaches the edge in spite of rounding. */
  private double stepTo(int j, double edge) {
    double exact = edge - x[j];
    return x[j] + exact == edge ? exact : exact * (1 + 4 * Math.ulp(1.0));
  }

  /** Adds the held unknowns whose slope leads away from their edge. */
  private int[] release(int[] free, double[] gradient) {
    double[] at = position();
    double[] slopes = Face.slopes(term, at, gradient, tangent);
    return IntStream.range(0, x.length)
        .filter(j -> !fixed.get(j))
        .filter(
            j ->
                Arrays.binarySearch(free, j) >= 0
                    || (slopes[j] < 0 && at[j] < term.ceiling(j, at[j], gradient[j]))
                    || (slopes[j] > 0 && at[j] > term.floor(j, at[j], gradient[j])))
        .toArray();
  }
}
