package org.unsaddle.model.internal;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Looks things up by the names that users type. */
public final class Names {
  private Names() {}

  /** Returns the choice with this name, in any letter case, or throws with the list of names. */
  public static <T> T find(String what, String name, List<T> choices, Function<T, String> nameOf) {
    for (T choice : choices) {
      if (nameOf.apply(choice).equalsIgnoreCase(name.strip())) {
        return choice;
      }
    }
    String names = choices.stream().map(nameOf).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "There is no " + what + " '" + name + "'; choose from " + names + ".");
  }
}
