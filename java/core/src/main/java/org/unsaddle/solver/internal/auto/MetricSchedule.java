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

  /** By differences, so few unknowns are formed in about the calls of a few diagonals. */
  private static final int ALWAYS_FORMED = 40;

  private static final double DIAGONAL_PRODUCTS = 20;

  /** Plain steps come first, for the cost of this many builds and this many passes. */
  private static final int PLAIN_BUILDS = 4;

  private static final int PLAIN_PASSES = 50;
  private static final double LEAST_INTERVAL = 5;

  private final Run run;
  private final boolean formable;
  private final double formPasses;
  private final double firstPass;
  private boolean forms;
  private double buildPasses;
  private double nextBuild;

  /** With {@code offered}, the metric is the problem's own preconditioner. */
  MetricSchedule(Run run, boolean offered) {
    this.run = run;
    Traits traits = run.oracle().traits();
    boolean exact = run.oracle().hasExactHessian();
    double d = run.dimension();
    double products = 2 * d * traits.productCost();
    double formCost = exact ? Math.min(traits.formCost(), products) : products;
    formPasses = (formCost + 0.5 * d * d * d) / traits.passCost();
    formable = canForm(run) && !offered;
    forms = formable && (exact || d <= ALWAYS_FORMED);
    double otherCost =
        offered ? traits.preconditionerCost() : DIAGONAL_PRODUCTS * traits.productCost();
    buildPasses = forms ? formPasses : otherCost / traits.passCost();
    firstPass = run.passes();
    // Far from a minimum the Hessian misleads, and easy problems never need it.
    nextBuild = offered ? 0 : firstPass + PLAIN_BUILDS * buildPasses + PLAIN_PASSES;
  }

  static boolean canForm(Run run) {
    return run.dimension() <= LARGEST_FORMED;
  }

  /** Whether the last model was formed. */
  boolean forms() {
    return forms;
  }

  /**
   * The model at an iterate, which the caller closes. Forming it by differences takes four calls
   * for each unknown, so a diagonal serves until the run has spent several times its cost; or as
   * many calls, if the descent is {@code stuck}.
   */
  LocalModel modelAt(Iterate at, boolean stuck) {
    if (formable && run.passes() >= (stuck ? 4.0 * at.x.length : PLAIN_BUILDS * formPasses)) {
      forms = true;
      buildPasses = formPasses;
    }
    LocalModel model = run.modelAt(at.x, at.value, at.gradient);
    return formable ? model.formed(forms) : model;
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
