package org.unsaddle.io;

import java.util.Locale;
import java.util.StringJoiner;

/** Looks up an enum constant by the name that a user typed. */
final class Choices {
  private Choices() {}

  static <E extends Enum<E>> E named(String what, E[] choices, String label) {
    StringJoiner known = new StringJoiner(", ");
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(label)) {
        return choice;
      }
      known.add(choice.name().toLowerCase(Locale.ROOT));
    }
    throw new IllegalArgumentException(
        "There is no " + what + " named '" + label + "'; choose one of " + known + ".");
  }
}
