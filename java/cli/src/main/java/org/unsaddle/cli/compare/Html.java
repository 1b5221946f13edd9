package org.unsaddle.cli.compare;

import java.util.Locale;

/** Markup under construction. Text becomes markup only as a template, never as a value. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /** Appends a line. Values are escaped, unless they are numbers or {@code Html}. */
  Html add(String template, Object... values) {
    Object[] safe = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      safe[i] = value instanceof Number || value instanceof Html ? value : escape(value.toString());
    }
    markup.append(String.format(Locale.ROOT, template, safe)).append('\n');
    return this;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
