package org.unsaddle.model;

import java.util.List;
import java.util.Locale;
import org.unsaddle.model.internal.Names;

/** The function that a network applies to its hidden units. Each is smooth. */
public enum Activation {
  /** The hyperbolic tangent. */
  TANH,
  /** ln(1 + e^z). */
  SOFTPLUS;

  /** Returns the name in lower case. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the activation with this {@link #label()}, in any letter case. */
  public static Activation named(String label) {
    return Names.find("activation", label, List.of(values()), Activation::label);
  }
}
