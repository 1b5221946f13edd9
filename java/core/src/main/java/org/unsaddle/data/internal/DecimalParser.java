package org.unsaddle.data.internal;

/**
 * Parses decimal numbers, correctly rounded, without allocating and whatever the locale. Unlike
 * {@link Double#parseDouble} it takes no words, hexadecimal or type suffix, and it does take
 * Fortran's exponent letter D and the typographic minus. Not safe for several threads.
 *
 * <p>The library FastDoubleParser must be told where a number ends. With that second scan it is
 * slower by a fifth on long numbers, and by more on the short ones that fill sparse files.
 */
public final class DecimalParser {
  private static final char MINUS_SIGN = '\u2212';
  private static final long ROOM_FOR_A_DIGIT = 900_000_000_000_000_000L;
  private static final int HUGE_EXPONENT = 100_000_000;

  private final char mark;
  private int end;

  /** A parser for the given decimal mark. */
  public DecimalParser(char mark) {
    this.mark = mark;
  }

  /** The value of a text with a decimal point, or NaN if it is not a number. */
  public static double parse(String text) {
    return new DecimalParser('.').parse(text.toCharArray(), 0, text.length());
  }

  /** The value of a whole range, or NaN if it is not a number. Overflow gives an infinity. */
  public double parse(char[] text, int from, int to) {
    double value = parsePrefix(text, from, to);
    return end == to ? value : Double.NaN;
  }

  /** Where the number that was parsed last ends. */
  public int end() {
    return end;
  }

  /** The value of the number that a range starts with, or NaN if there is none. */
  public double parsePrefix(char[] text, int from, int to) {
    int at = from;
    boolean negative = at < to && isMinus(text[at]);
    if (negative || (at < to && text[at] == '+')) {
      at++;
    }
    int start = at;
    long digits = 0;
    int exponent = 0;
    boolean cut = false;
    for (; at < to && isDigit(text[at]); at++) {
      if (digits < ROOM_FOR_A_DIGIT) {
        digits = 10 * digits + (text[at] - '0');
      } else {
        exponent++;
        cut |= text[at] != '0';
      }
    }
    boolean hasMark = at < to && text[at] == mark;
    if (hasMark) {
      for (at++; at < to && isDigit(text[at]); at++) {
        if (digits < ROOM_FOR_A_DIGIT) {
          digits = 10 * digits + (text[at] - '0');
          exponent--;
        } else {
          cut |= text[at] != '0';
        }
      }
    }
    end = at;
    if (at - start == (hasMark ? 1 : 0)) {
      return Double.NaN;
    }
    int written = at < to && text[at] > '9' ? parseExponent(text, at, to) : 0;
    double value = PowersOfTen.scale(digits, exponent + written);
    if (Double.isNaN(value)
        || (cut && value != PowersOfTen.scale(digits + 1, exponent + written))) {
      value =
          Double.parseDouble(
              new String(text, start, at - start).replace(mark, '.') + "e" + written);
    }
    return negative ? -value : value;
  }

  private int parseExponent(char[] text, int from, int to) {
    int letter = text[from] | 0x20;
    if (letter != 'e' && letter != 'd') {
      return 0;
    }
    int at = from + 1;
    boolean negative = at < to && isMinus(text[at]);
    if (negative || (at < to && text[at] == '+')) {
      at++;
    } else if (letter == 'd') {
      return 0; // Fortran always writes the sign; 3d2 is a word.
    }
    int exponent = 0;
    for (; at < to && isDigit(text[at]); at++) {
      exponent = Math.min(HUGE_EXPONENT, 10 * exponent + (text[at] - '0'));
      end = at + 1;
    }
    return negative ? -exponent : exponent;
  }

  /** Whether a character is one of 0 to 9. */
  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isMinus(char c) {
    return c == '-' || c == MINUS_SIGN;
  }
}
