package org.unsaddle.curvature.internal;

import org.jspecify.annotations.Nullable;

/** A search for a direction of negative curvature. Any second-order driver takes any finder. */
@FunctionalInterface
public interface CurvatureFinder {
  /**
   * Returns a unit v whose measured vᵀHv is at most −ε_H/2, or null, meaning that λ_min ≥ −ε_H with
   * the search's confidence. Between the two, either answer is right.
   */
  @Nullable Direction find(Search search);
}
