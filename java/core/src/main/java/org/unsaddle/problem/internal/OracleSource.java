package org.unsaddle.problem.internal;

import java.util.Objects;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Objective;

/** What every {@link Objective} really is: an immutable description that each solve opens anew. */
public interface OracleSource extends Objective {
  /** Opens an oracle for one solve. Several may be open at once. The caller closes it. */
  Oracle open(Engine engine);

  /** What the objective is taken for, when its standard errors are asked for. */
  default Likelihood likelihood() {
    return Likelihood.MEAN;
  }

  /** Casts {@code objective}, with a clear error for a foreign implementation. */
  static OracleSource of(Objective objective) {
    if (Objects.requireNonNull(objective, "objective") instanceof OracleSource source) {
      return source;
    }
    throw new IllegalArgumentException(
        "build the objective with Objective.of or another factory; do not implement Objective");
  }
}
