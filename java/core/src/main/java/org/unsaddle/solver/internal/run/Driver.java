package org.unsaddle.solver.internal.run;

/**
 * A solver's control flow. It never grades itself and never checks a budget: the oracle throws
 * {@link Halt} when the run must end, and the certificate judges the point that it returns.
 *
 * <p>One instance serves one run. If the certificate disagrees with a {@link Ending#CONVERGED}, the
 * run tightens {@link Run#eps()} or {@link Run#epsH()} and calls the same instance again.
 */
@FunctionalInterface
public interface Driver {
  /** Moves {@code x} in place, reporting iterates by {@link Run#accept} or {@link Run#advance}. */
  Ending descend(Run run, double[] x);
}
