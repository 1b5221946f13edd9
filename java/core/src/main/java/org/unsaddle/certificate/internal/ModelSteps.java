package org.unsaddle.certificate.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Preconditioner;

/** What a descent takes from a {@link LocalModel}, so that it steps in the certificate's metric. */
public final class ModelSteps {
  private ModelSteps() {}

  /** A point that is visibly lower along the model's step, or null. */
  public static @Nullable Improvement improvement(LocalModel model) {
    return model.isFinite() ? new Stationarity(model).improvement() : null;
  }

  /** Where the model's step leads, whether or not the values can confirm it. */
  public static double[] target(LocalModel model) {
    NewtonStep step = new NewtonStep(model, 0);
    return new LineProbe(model, step.tangent()).pointAt(step.vector(), 1);
  }

  /** The metric, to be closed before the model; null if it would change little. */
  public static @Nullable Preconditioner preconditioner(LocalModel model) {
    return model.isInformative()
        ? new Subspace(model, model.point().interior(), model.scales(), 0).onAllUnknowns()
        : null;
  }
}
