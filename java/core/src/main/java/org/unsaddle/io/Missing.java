package org.unsaddle.io;

import java.util.Locale;

/** What to do about a missing value in a table. */
public enum Missing {
  /** Refuse the file, and name the cell. */
  ERROR,
  /** Leave the row out. */
  DROP,
  /** Use the column's mean in the training file; for text, its commonest value. */
  MEAN,
  /** Use zero; for text, zero in all its one-hot columns. */
  ZERO;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The policy with this label, in any letter case. */
  public static Missing named(String label) {
    return Choices.named("policy for missing values", values(), label);
  }
}
