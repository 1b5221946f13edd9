package org.unsaddle.solver.internal.auto;

import org.unsaddle.solver.internal.run.Ending;

/** A method that lowers the objective on one fixed batch, a step at a time. */
interface Descent {
  /** The newest iterate; the next step overwrites it. */
  Iterate current();

  /** Takes one step, or returns false if it cannot. */
  boolean step();

  /** Why the last step failed. */
  Ending failure();
}
