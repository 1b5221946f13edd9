package org.unsaddle.io.internal;

import java.util.Locale;

/** The order of the parts of a date that is written in digits alone, such as 01/02/2024. */
public enum DateOrder {
  DMY,
  MDY,
  YMD;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The order with this label, in any letter case. */
  public static DateOrder named(String label) {
    for (DateOrder order : values()) {
      if (order.name().equalsIgnoreCase(label)) {
        return order;
      }
    }
    throw new IllegalArgumentException(
        "The order of a date must be dmy, mdy or ymd, not " + Words.quote(label) + ".");
  }
}
