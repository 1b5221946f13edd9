package org.unsaddle.cli.internal.tuning;

import java.util.Locale;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.model.Model;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** A penalty whose weight can be chosen. */
public enum Penalty {
  L1,
  L2;

  /** The name of its option. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Gives a problem this weight. */
  public void set(Problem problem, double weight) {
    problem.repenalise(
        this == L2 ? problem.model().withL2(weight) : problem.model(),
        this == L1 ? weight : problem.l1());
  }

  /**
   * The objective of a model with this weight, and with the L1 weight {@code l1} unless that is it.
   */
  Objective objective(Model model, double l1, double weight) {
    if (this == L1) {
      return model.plus(Proximal.l1(weight));
    }
    return l1 == 0 ? model.withL2(weight) : model.withL2(weight).plus(Proximal.l1(l1));
  }
}
