package org.unsaddle.solver;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.unsaddle.linalg.Backend;

/** The outcome of a run. It is immutable. */
public interface Result {
  /** Returns a copy of the point that was judged, or else of the best iterate. */
  double[] x();

  /** Returns the objective at {@link #x()}, with any proximal term; an estimate for a stream. */
  double value();

  /** Returns the norm of the gradient, or of the gradient mapping, at {@link #x()}. */
  double gradientNorm();

  /** Returns why the run ended. */
  Status status();

  /** Returns whether {@link #x()} is a certified local minimum. */
  default boolean isCertified() {
    return status() == Status.CERTIFIED;
  }

  /** Returns a sentence that gives the verdict with its figures. */
  String message();

  /**
   * Returns the gradient tolerance: yours, or the absolute one that the default amounts to at
   * {@link #x()}. It is NaN if the run ended before a default was known.
   */
  double eps();

  /** Returns the curvature tolerance, in the same way as {@link #eps()}. */
  double epsH();

  /** Returns the lowest Rayleigh quotient seen at {@link #x()}, if its curvature was examined. */
  OptionalDouble minCurvature();

  /**
   * Returns how much lower than {@link #value()} the second-order model at {@link #x()} goes. It is
   * absent if the run ended before a check, or if {@code eps} was given and the model is costly.
   */
  default OptionalDouble predictedDecrease() {
    return OptionalDouble.empty();
  }

  /** Returns a bound on the chance that the certificate is false: 0 for a proof, or for none. */
  double failureProbability();

  /**
   * Returns a unit direction that leads down from {@link #x()}, if one was found: by negative
   * curvature or, where the Hessian is flat, at a finite step.
   */
  Optional<double[]> escapeDirection();

  /**
   * Returns the distinct values at which the descents of a run with restarts ended, lowest first.
   * Only {@link #x()} is judged. Without restarts it is empty.
   */
  default List<Minimum> minima() {
    return List.of();
  }

  /** Returns the name of the solver; {@code none} for a point that was only checked. */
  String solver();

  /**
   * Returns, in words, what the solver ran: for {@code auto} its phases, such as "Adam, then
   * L-BFGS"; for another solver its name, and whether it ran in the metric.
   */
  default String method() {
    return solver();
  }

  /** Returns the back end that ran. */
  Backend backend();

  /** Returns the work done. */
  Counts counts();

  /** Returns the time taken by everything but the final check. */
  double solveSeconds();

  /** Returns the time taken by the final check. */
  double certifySeconds();

  /** Returns the course of the run. A long one is thinned evenly to a few thousand points. */
  List<TracePoint> trace();

  /** Returns the last value of each step, batch size and constant that the solver used. */
  Map<String, Double> parameters();
}
