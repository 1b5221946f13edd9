package org.unsaddle.curvature.internal.eigen;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;

/**
 * How to look for eigenpairs.
 *
 * @param count how many
 * @param method a finder's name, or null for the fastest
 * @param seed the source of all randomness
 * @param backend for dense matrices
 * @param threads 0 for all cores
 * @param failureProbability how often a randomised proof may be wrong
 * @param maxSeconds infinite for no limit
 * @param maxProducts {@link Long#MAX_VALUE} for no limit
 * @param cancelled asked before each product
 */
public record Request(
    int count,
    @Nullable String method,
    long seed,
    Backend backend,
    int threads,
    double failureProbability,
    double maxSeconds,
    long maxProducts,
    BooleanSupplier cancelled) {}
