package org.unsaddle.solver.internal.squares;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/** The quadratic model of a sum of squares at one point, and its steps within the bounds. */
final class GaussNewtonModel {
  /** How often a step is solved again for the unknowns that have not met a bound. */
  private static final int MOST_ROUNDS = 8;

  /**
   * A step to {@code point}.
   *
   * @param image the change of the residuals that the Jacobian predicts
   * @param gain the fall of the objective that the model predicts
   */
  record Step(double[] point, double[] move, double[] image, double gain) {}

  private final double[] x;
  private final double[] gradient;
  private final Jacobian jacobian;
  private final @Nullable SecantTerm secant;
  private final Subproblem subproblem;
  private final ProximalTerm term;
  private final double[] lengths;

  /** The model whose matrix is JᵀJ, plus any {@code secant} term. */
  GaussNewtonModel(
      double[] x,
      double[] gradient,
      Jacobian jacobian,
      @Nullable SecantTerm secant,
      Subproblem subproblem,
      ProximalTerm term,
      double[] lengths) {
    this.x = x;
    this.gradient = gradient;
    this.jacobian = jacobian;
    this.secant = secant;
    this.subproblem = subproblem;
    this.term = term;
    this.lengths = lengths;
  }

  /** The length of a move, in the norm of the trust region. */
  double norm(double[] move) {
    double[] scaled = new double[move.length];
    Arrays.setAll(scaled, j -> move[j] == 0 ? 0 : move[j] / lengths[j]);
    return Vectors.norm(scaled);
  }

  /** A step of about {@code radius} at most. Each unknown that meets a bound is held there. */
  Step step(double radius) {
    double[] free = lengths.clone();
    Arrays.setAll(free, j -> isBlocked(j, x[j], -gradient[j]) ? 0 : free[j]);
    Step best = new Step(x, new double[x.length], new double[jacobian.rows()], 0);
    double[] slopes = gradient;
    double room = radius;
    for (int round = 0; round < MOST_ROUNDS && room > 0; round++) {
      double[] from = best.point();
      double[] move = subproblem.solve(slopes, free, room);
      double share = shareInside(from, move);
      Step next = stepTo(along(from, move, 1));
      if (share < 1) {
        // Bending the step at the bounds passes many at once, but may gain less than stopping.
        Step shortened = stepTo(along(from, move, share));
        next = next.gain() > shortened.gain() ? next : shortened;
      }
      best = round == 0 || next.gain() >= best.gain() ? next : best;
      if (share >= 1) {
        break;
      }
      double[] reached = best.point();
      Arrays.setAll(free, j -> isBlocked(j, reached[j], move[j]) ? 0 : free[j]);
      slopes = slopesAt(best);
      room = radius - norm(best.move());
    }
    return best;
  }

  /**
   * Bends a step along the residuals' curvature, which its trial has shown: the second-order
   * correction. Returns null unless the residuals that it predicts have at most {@code value}.
   */
  double @Nullable [] corrected(Step step, double[] before, double[] after, double value) {
    double[] error = new double[after.length];
    Arrays.setAll(error, i -> after[i] - before[i] - step.image()[i]);
    double[] slopes = new double[x.length];
    jacobian.multiplyTransposed(error, slopes);
    double[] free = lengths.clone();
    double[] at = step.point();
    Arrays.setAll(free, j -> at[j] <= term.lower(j) || at[j] >= term.upper(j) ? 0 : free[j]);
    double[] move = subproblem.solve(slopes, free, norm(step.move()) / 2);
    jacobian.multiply(move, error);
    Vectors.axpy(1, after, error);
    return Residuals.halfSquares(error) <= value ? along(at, move, 1) : null;
  }

  private boolean isBlocked(int j, double at, double move) {
    return term.lower(j) == term.upper(j)
        || (move < 0 ? at <= term.lower(j) : move > 0 && at >= term.upper(j));
  }

  private double shareInside(double[] from, double[] move) {
    return IntStream.range(0, x.length).mapToDouble(j -> reach(j, from, move)).reduce(1, Math::min);
  }

  private double reach(int j, double[] from, double[] move) {
    return move[j] == 0 ? Double.POSITIVE_INFINITY : (edge(j, move) - from[j]) / move[j];
  }

  private double edge(int j, double[] move) {
    return move[j] < 0 ? term.lower(j) : term.upper(j);
  }

  /** An unknown that reaches its bound lands on it exactly. */
  private double[] along(double[] from, double[] move, double share) {
    double[] point = new double[x.length];
    Arrays.setAll(
        point, j -> reach(j, from, move) <= share ? edge(j, move) : from[j] + share * move[j]);
    term.clamp(point);
    return point;
  }

  private Step stepTo(double[] point) {
    double[] move = new double[x.length];
    double[] image = new double[jacobian.rows()];
    Vectors.combine(1, point, -1, x, move);
    jacobian.multiply(move, image);
    double bend = secant == null ? 0 : Vectors.dot(move, secant.times(move)) / 2;
    return new Step(
        point, move, image, -Vectors.dot(gradient, move) - Residuals.halfSquares(image) - bend);
  }

  private double[] slopesAt(Step step) {
    double[] slopes = new double[x.length];
    jacobian.multiplyTransposed(step.image(), slopes);
    Vectors.axpy(1, gradient, slopes);
    if (secant != null) {
      Vectors.axpy(1, secant.times(step.move()), slopes);
    }
    return slopes;
  }
}
