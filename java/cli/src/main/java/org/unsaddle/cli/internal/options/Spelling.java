package org.unsaddle.cli.internal.options;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggestions for mistyped names. */
public final class Spelling {
  private Spelling() {}

  /**
   * Returns {@code word} in lower case, if that is one of {@code names}.
   *
   * @param what what a name stands for, such as "solver"
   * @throws IllegalArgumentException if not; it lists the names, and suggests the nearest
   */
  public static String choose(String what, String word, Collection<String> names) {
    String name = word.toLowerCase(Locale.ROOT);
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "unknown "
              + what
              + " '"
              + word
              + "'."
              + hint(word, names)
              + " Choose from "
              + String.join(", ", names)
              + ".");
    }
    return name;
  }

  /** A sentence, after a space, with the name nearest to {@code word}; empty if none is near. */
  public static String hint(String word, Collection<String> names) {
    String typed = bare(word);
    String nearest = "";
    int least = 1 + Math.max(1, typed.length() / 3);
    for (String name : names) {
      String bare = bare(name);
      boolean abbreviated = typed.length() > 2 && bare.startsWith(typed) && !bare.equals(typed);
      int distance = abbreviated ? 1 : distance(typed, bare);
      if (distance < least && bare.length() > 1) {
        nearest = name;
        least = distance;
      }
    }
    return nearest.isEmpty() ? "" : " Did you mean '" + nearest + "'?";
  }

  private static String bare(String name) {
    return name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
  }

  /** The fewest insertions, deletions, replacements and swaps of neighbours from a to b. */
  private static int distance(String a, String b) {
    int[] beforeLast = new int[b.length() + 1];
    int[] last = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = last[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replaced, 1 + Math.min(last[j], row[j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
        }
      }
      beforeLast = last;
      last = row;
    }
    return last[b.length()];
  }
}
