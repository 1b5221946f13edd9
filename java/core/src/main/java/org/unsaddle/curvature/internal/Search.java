package org.unsaddle.curvature.internal;

import java.util.random.RandomGenerator;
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
 */
public record Search(
    Oracle oracle,
    double[] x,
    double epsH,
    double failureProbability,
    RandomGenerator random,
    Engine engine,
    Tuning tuning) {}
