package org.unsaddle.formula.internal.graph;

/** What a value changes with. Each level includes those before it. */
public enum Level {
  /** Nothing: one evaluation serves a whole solve. */
  FIXED,
  /** The point, or the batch. */
  POINT,
  /** The vector that the Hessian multiplies. */
  DIRECTION;

  Level orHigher(Level other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
