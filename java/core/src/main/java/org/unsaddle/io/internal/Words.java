package org.unsaddle.io.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of messages. */
public final class Words {
  private static final int QUOTED_LENGTH = 40;
  private static final int LISTED = 12;

  private Words() {}

  /** Text from a file in quotes, shortened, and safe to print on a terminal. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  /** The first few of some texts, in quotes. */
  public static String list(List<String> texts) {
    return texts.stream().limit(LISTED).map(Words::quote).collect(Collectors.joining(", "))
        + (texts.size() > LISTED ? ", ..." : "");
  }

  /** A count with its noun, such as "1 row" or "2,000 rows". */
  public static String count(long count, String noun) {
    String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
    return number(count) + " " + (count == 1 ? noun : plural);
  }

  /** An integer with its thousands marked. */
  public static String number(long number) {
    // Not String.format: claims are worded before they are checked, and its locales load slowly.
    StringBuilder digits = new StringBuilder().append(number);
    for (int place = digits.length() - 3; place > (number < 0 ? 1 : 0); place -= 3) {
      digits.insert(place, ',');
    }
    return digits.toString();
  }

  /** A size in the unit that suits it. */
  public static String bytes(double bytes) {
    if (bytes < 1 << 20) {
      return count((long) bytes, "byte");
    }
    boolean large = bytes >= 1 << 30;
    return String.format(
        Locale.ROOT, "%,.1f %s", bytes / (large ? 1 << 30 : 1 << 20), large ? "GiB" : "MiB");
  }
}
