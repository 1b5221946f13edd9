package org.unsaddle.cli.internal.terminal;

import java.util.HexFormat;

/** Makes text from a file safe to print: one line, with nothing that a terminal would obey. */
public final class Printable {
  private Printable() {}

  /** The text with control characters and line breaks escaped as in JSON. */
  public static String line(String text) {
    return escape(text, "");
  }

  /** The same, but for a message whose line feeds and tabs are meant. */
  public static String lines(String text) {
    return escape(text, "\n\t");
  }

  private static String escape(String text, String kept) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      boolean control =
          type == Character.CONTROL
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR;
      if (!control || kept.indexOf(c) >= 0) {
        safe.append(c);
      } else {
        int usual = "\n\r\t".indexOf(c);
        safe.append('\\')
            .append(
                usual >= 0
                    ? "nrt".substring(usual, usual + 1)
                    : "u" + HexFormat.of().toHexDigits(c));
      }
    }
    return safe.toString();
  }
}
