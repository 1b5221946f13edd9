package org.unsaddle.cli.internal.terminal;

import java.util.Locale;

/** A readable result: a leading line, then named rows. */
public final class TextTable {
  private final StringBuilder text = new StringBuilder();

  public TextTable(String lead) {
    text.append(Printable.line(lead)).append('\n');
  }

  public static String count(long number, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
  }

  public TextTable row(String name, String pattern, Object... values) {
    text.append(String.format(Locale.ROOT, "  %-17s", Printable.line(name) + " "))
        .append(Printable.line(String.format(Locale.ROOT, pattern, values)))
        .append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
