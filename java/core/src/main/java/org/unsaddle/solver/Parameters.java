package org.unsaddle.solver;

import java.util.Locale;

/** Where a solver's steps and batch sizes come from. */
public enum Parameters {
  /** Estimated as the run goes; nothing to tune. */
  ADAPTIVE,
  /** The formulas of the paper's theorems, on constants that you give or the run estimates. */
  PAPER;

  /** Returns the name used on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
