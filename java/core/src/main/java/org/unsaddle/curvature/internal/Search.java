package org.unsaddle.curvature.internal;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Tuning;

/**
 * What a {@link CurvatureFinder} is asked.
 *
 * @param oracle the problem; it counts the work, and throws when the budget is spent
 * @param x the point, to be read only
 * @param epsH the curvature tolerance
 * @param failureProbability how often a miss may happen
 * @param random the source of all randomness
 * @param engine the back end
 * @param tuning steps and constants
 * @param limits what the caller prescribes, or null to leave all to the finder
 */
public record Search(
    Oracle oracle,
    double[] x,
    double epsH,
    double failureProbability,
    RandomGenerator random,
    Engine engine,
    Tuning tuning,
    @Nullable Limits limits) {
  /**
   * A short search by a caller who knows the problem's scale.
   *
   * @param smoothness the norm of a mini-batch's Hessian
   * @param batch the size of that mini-batch
   * @param products the work allowed, in products with mini-batches
   */
  public record Limits(double smoothness, long batch, double products) {}
}
