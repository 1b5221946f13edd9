package org.unsaddle.formula.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Steps that compute some whole matrices, which stay in the workspace until its next run. */
public final class Program {
  private final Step[] steps;
  private final List<Slot> outputs;
  private final int sampledTerms;
  private final Scratch scratch;

  Program(List<Step> steps, List<Slot> outputs, int sampledTerms, Scratch scratch) {
    this.steps = steps.toArray(new Step[0]);
    this.outputs = outputs;
    this.sampledTerms = sampledTerms;
    this.scratch = scratch;
  }

  /** Runs on the first {@code count} terms of a batch, or if that is null, on all. */
  public void run(int @Nullable [] batch, int count) {
    for (Step step : steps) {
      if (step instanceof Pass pass) {
        pass.sample(pass.terms() == sampledTerms ? batch : null, count);
      }
      step.run(scratch.kernels(0, 0));
    }
  }

  /** Where the results are. */
  public List<Slot> outputs() {
    return outputs;
  }
}
