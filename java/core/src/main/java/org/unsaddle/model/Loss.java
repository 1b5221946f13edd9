package org.unsaddle.model;

import java.util.List;
import java.util.Locale;
import org.unsaddle.model.internal.Names;

/** A built-in loss, of the signed margin z in classification or the residual r in regression. */
public enum Loss {
  /** 1 / (1 + e^z), for classification: bounded, so a mislabelled row has little pull. */
  SIGMOID,
  /** ln(1 + e^−z), for classification: convex. */
  LOGISTIC,
  /** r² / 2, for regression: convex. */
  SQUARED,
  /** ln(1 + r²) / 2, for regression: an outlier's pull fades with its distance. */
  CAUCHY,
  /** (1 − max(0, 1 − r²)³) / 6, for regression: rows with |r| over 1 have no pull at all. */
  TUKEY;

  /** Returns the name in lower case. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the loss with this {@link #label()}, in any letter case. */
  public static Loss named(String label) {
    return Names.find("loss", label, List.of(values()), Loss::label);
  }
}
