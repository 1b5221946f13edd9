package org.unsaddle.problem.internal;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Proximal;

/** A smooth objective plus a proximal term. */
public record Composite(OracleSource smooth, Proximal term) implements OracleSource {
  /** Refuses a second term: the proximal map of a sum does not follow from those of its parts. */
  public Composite {
    if (smooth instanceof Composite) {
      throw new IllegalArgumentException(
          "the objective already has a proximal term; write one Proximal for the sum of both");
    }
  }

  @Override
  public int dimension() {
    return smooth.dimension();
  }

  @Override
  public Oracle open(Engine engine) {
    return smooth.open(engine);
  }

  @Override
  public Likelihood likelihood() {
    return smooth.likelihood();
  }
}
