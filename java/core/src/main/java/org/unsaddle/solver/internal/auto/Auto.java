package org.unsaddle.solver.internal.auto;

import org.unsaddle.solver.internal.Driver;
import org.unsaddle.solver.internal.Ending;
import org.unsaddle.solver.internal.Run;

/** The default solver: L-BFGS, with the certificate as its search for negative curvature. */
public final class Auto implements Driver {
  @Override
  public Ending descend(Run run, double[] x) {
    return new Lbfgs().descend(run, x);
  }
}
