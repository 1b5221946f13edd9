package org.unsaddle.solver.internal.auto;

import org.unsaddle.certificate.internal.LocalModel;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.run.Run;

/**
 * When a descent builds its metric anew: once the passes since the last one have cost as much as it
 * does, so that building never takes more than half the time.
 */
final class MetricSchedule {
  /** The Hessian of up to so many unknowns is formed; of more, a diagonal is measured. */
  private static final int LARGEST_FORMED = 1000;

  private static final double DIAGONAL_PRODUCTS = 20;

  /** Plain steps come first, for the cost of this many builds and this many passes. */
  private static final int PLAIN_BUILDS = 4;

  private static final int PLAIN_PASSES = 50;
  private static final double LEAST_INTERVAL = 5;

  private final Run run;
  private final double buildPasses;
  private final double firstPass;
  private double nextBuild;

  /** With {@code offered}, the metric is the problem's own preconditioner. */
  MetricSchedule(Run run, boolean offered) {
    this.run = run;
    Traits traits = run.oracle().traits();
    double d = run.dimension();
    double products = 2 * d * traits.productCost();
    double formCost =
        run.oracle().hasExactHessian() ? Math.min(traits.formCost(), products) : products;
    double measured =
        forms(run) ? formCost + 0.5 * d * d * d : DIAGONAL_PRODUCTS * traits.productCost();
    buildPasses = (offered ? traits.preconditionerCost() : measured) / traits.passCost();
    firstPass = run.passes();
    // Far from a minimum the Hessian misleads, and easy problems never need it.
    nextBuild = offered ? 0 : firstPass + PLAIN_BUILDS * buildPasses + PLAIN_PASSES;
  }

  static boolean forms(Run run) {
    return run.dimension() <= LARGEST_FORMED;
  }

  /** The model at an iterate, which the caller closes. */
  LocalModel modelAt(Iterate at) {
    LocalModel model = run.modelAt(at.x, at.value, at.gradient);
    return forms(run) ? model.formed() : model;
  }

  /** The cost of one build. */
  double buildPasses() {
    return buildPasses;
  }

  boolean isDue() {
    return run.passes() >= nextBuild;
  }

  /** Notes a build, and the {@code stepPasses} that a Newton step took on top of it. */
  void built(double stepPasses) {
    // As the iterates settle, a matrix stays good for longer.
    double settled = Math.max(LEAST_INTERVAL, (run.passes() - firstPass) / 3);
    double cost = Math.max(buildPasses, stepPasses);
    nextBuild = run.passes() + (cost <= 1 ? cost : Math.max(cost, settled));
  }
}
