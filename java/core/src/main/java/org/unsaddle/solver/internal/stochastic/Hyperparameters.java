package org.unsaddle.solver.internal.stochastic;

import java.util.function.DoubleSupplier;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.problem.internal.Tuning;
import org.unsaddle.solver.internal.run.Run;

/** Picks each number of a method: the user's if fixed, else the theorem's or the adaptive one. */
public final class Hyperparameters {
  private final Run run;
  private final Tuning tuning;

  /** The numbers of {@code run}. */
  public Hyperparameters(Run run) {
    this.run = run;
    tuning = run.tuning();
  }

  /** The value of {@code name}. */
  public double real(String name, DoubleSupplier paper, DoubleSupplier adaptive) {
    return tuning.get(name, tuning.isPaper() ? paper : adaptive);
  }

  /** The value of {@code name} as a count: rounded up, and at least 1. */
  public long count(String name, DoubleSupplier paper, DoubleSupplier adaptive) {
    DoubleSupplier source = tuning.isPaper() ? paper : adaptive;
    return whole(tuning.get(name, () -> whole(source.getAsDouble())));
  }

  /** Whether a switch, which the user sets to 1 or 2, stands at 2. */
  public boolean isSecond(String name, boolean byDefault, String meanings) {
    double choice = tuning.get(name, () -> byDefault ? 2 : 1);
    if (choice != 1 && choice != 2) {
      throw new Refusal("parameter " + name + " must be " + meanings);
    }
    return choice == 2;
  }

  /** Whether {@code name} is free to follow the run: neither fixed nor taken from a theorem. */
  public boolean adapts(String name) {
    return !tuning.isPaper() && !tuning.isFixed(name);
  }

  /** The ε of the formulas, which divide by it. */
  public double eps() {
    return Math.max(run.eps(), 1e-100);
  }

  private static long whole(double value) {
    return Math.max(1, (long) Math.ceil(value));
  }
}
