package org.unsaddle.io.internal.table;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.internal.DateOrder;

/**
 * A date, a time or both, taken apart. DateTimeFormatter would need a pattern for each mix of
 * spellings, and an exception for each that fails.
 *
 * @param first the parts of the date as they are written; year, month and day if that is known
 * @param seconds the time of day, less the offset from UTC
 */
record DateText(Shape shape, int first, int second, int third, boolean shortYear, double seconds) {
  /** What the spelling says about the order of the parts. */
  enum Shape {
    KNOWN,
    YEAR_LAST,
    /** Such as 24-03-15, which is as often written with the year first. */
    YEAR_FIRST_OR_LAST
  }

  private static final int LONGEST = 80;
  private static final double DAY = 86_400;

  /** POSIX's rule for years of two digits. */
  private static final int FIRST_SHORT_YEAR = 1969;

  /** Hours ahead of UTC: the zones of RFC 2822, and those of central Europe. */
  private static final Map<String, Integer> ZONES =
      Map.of(
          "est", -5, "edt", -4, "cst", -6, "cdt", -5, "mst", -7, "mdt", -6, "pst", -8, "pdt", -7,
          "cet", 1, "cest", 2);

  /** After an offset, the name of its zone may follow, which adds nothing. */
  private static final Pattern TIME =
      Pattern.compile(
          "(?:^|[t_]|(?<=\\d{4}):|,? +(?:at )?)(\\d\\d?):([0-5]\\d)"
              + "(?::((?:[0-5]\\d|60)(?:[.,]\\d+)?))?(?: ?([ap])\\.?m\\.?)? ?(?:z|utc|gmt|(?<zone>"
              + String.join("|", new TreeSet<>(ZONES.keySet()))
              + ")$)?(?:(?<sign>[-+])(?<hours>\\d\\d?):?(?<minutes>\\d\\d)?"
              + "(?: [a-z]{3,4}| \\([a-z ]+\\)|\\[[\\w/+-]+])?)?$");

  /** As in C's ctime and Java's Date: Fri Mar 15 18:30:05 UTC 2024. */
  private static final Pattern YEAR_AFTER_TIME =
      Pattern.compile("([a-z ]+\\d\\d?)( \\d\\d:\\d\\d.*)( [12]\\d{3})");

  private static final Pattern ISO_BASIC =
      Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)t(\\d\\d)(\\d\\d)(\\d\\d.*)");
  private static final Pattern EAST_ASIAN =
      Pattern.compile(
          "([12]\\d{3})[\u5e74\ub144] ?(\\d\\d?)[\u6708\uc6d4] ?(\\d\\d?)[\u65e5\uc77c]");
  private static final Pattern QUARTER =
      Pattern.compile("([12]\\d{3})[- ]?q([1-4])|q([1-4])[-/ ]([12]\\d{3})");
  private static final Pattern MONTH_AND_YEAR =
      Pattern.compile("(0[1-9]|1[0-2])/((?:19|20)\\d\\d)");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("([12]\\d{3})([-/.])(\\d\\d?|[a-z]{3,9})\\2(\\d\\d?)");
  private static final Pattern YEAR_AND_MONTH =
      Pattern.compile("([12]\\d{3})[-/ m]((?<! )(?:0[1-9]|1[0-2])|[a-z]{3,9})");
  private static final Pattern DIGITS =
      Pattern.compile("(\\d\\d?)([-/]|\\. ?)(\\d\\d?)\\2([12]\\d{3}|\\d\\d)");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +");
  private static final Pattern DAY_AND_NAME =
      Pattern.compile(
          "(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?([12]\\d{3}|\\d\\d)");
  private static final Pattern NAME_FIRST =
      Pattern.compile(
          "([a-z]{3,9})\\.?[-/ ]+(?:(\\d\\d?)(?:st|nd|rd|th)?[-/, ]+)?([12]\\d{3}|(?<=\\d, )\\d\\d)");

  /** Takes a cell apart, or returns null if it is not spelt as a date or a time. */
  static @Nullable DateText parse(String cell) {
    if (cell.length() > LONGEST) {
      return null;
    }
    String text = respelt(cell.toLowerCase(Locale.ROOT));
    Matcher time = TIME.matcher(text);
    if (text.indexOf(':') < 0 || !time.find()) {
      return date(text, 0);
    }
    double seconds = seconds(time);
    // Without a date, 09:00-10:00 is a slot in a timetable, and no time with an offset.
    if (Double.isNaN(seconds) || (time.start() == 0 && "-".equals(time.group("sign")))) {
      return null;
    }
    return time.start() == 0
        ? known("1970", 1, "1", seconds)
        : date(text.substring(0, time.start()), seconds);
  }

  /** Puts the time at the end, and gives it colons. */
  private static String respelt(String text) {
    if (text.indexOf(':') < 0) {
      Matcher basic = ISO_BASIC.matcher(text);
      return basic.matches() ? basic.replaceFirst("$1-$2-$3 $4:$5:$6") : text;
    }
    Matcher parts = YEAR_AFTER_TIME.matcher(text);
    return parts.matches() ? parts.replaceFirst("$1$3$2") : text;
  }

  /** The days since 1970-01-01 00:00 UTC, or NaN if there is no such date in this order. */
  double days(DateOrder order) {
    return switch (shape == Shape.KNOWN ? DateOrder.YMD : order) {
      case DMY -> days(third, second, first);
      case MDY -> days(third, first, second);
      case YMD -> days(first, second, third);
    };
  }

  private double days(int written, int month, int day) {
    int year =
        shortYear ? FIRST_SHORT_YEAR + Math.floorMod(written - FIRST_SHORT_YEAR, 100) : written;
    boolean exists = month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day);
    return exists ? LocalDate.of(year, month, day).toEpochDay() + seconds / DAY : Double.NaN;
  }

  private static double seconds(Matcher time) {
    int hours = Integer.parseInt(time.group(1));
    String half = time.group(4);
    boolean duration = time.start() == 0 && time.group(3) != null;
    if (half == null ? hours > 24 && !duration : hours > 12) {
      return Double.NaN;
    }
    if (half != null) {
      hours = hours % 12 + (half.equals("p") ? 12 : 0);
    }
    String zone = time.group("zone");
    double offset =
        zone != null
            ? 60 * ZONES.getOrDefault(zone, 0)
            : 60 * number(time.group("hours")) + number(time.group("minutes"));
    double minutes =
        60 * hours + number(time.group(2)) - ("-".equals(time.group("sign")) ? -offset : offset);
    return 60 * minutes + number(time.group(3));
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  private static @Nullable DateText date(String text, double seconds) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return known(parts.group(1), month(parts.group(3)), parts.group(4), seconds);
    }
    parts.reset(WEEKDAY.matcher(text).replaceFirst(""));
    if (parts.usePattern(DIGITS).matches()) {
      boolean shortYear = parts.group(4).length() == 2;
      boolean either = shortYear && parts.group(1).length() == 2 && parts.group(2).equals("-");
      return new DateText(
          either ? Shape.YEAR_FIRST_OR_LAST : Shape.YEAR_LAST,
          Integer.parseInt(parts.group(1)),
          Integer.parseInt(parts.group(3)),
          Integer.parseInt(parts.group(4)),
          shortYear,
          seconds);
    }
    if (parts.usePattern(EAST_ASIAN).matches()) {
      return known(parts.group(1), month(parts.group(2)), parts.group(3), seconds);
    }
    if (parts.usePattern(DAY_AND_NAME).matches()) {
      return known(parts.group(3), month(parts.group(2)), parts.group(1), seconds);
    }
    if (parts.usePattern(NAME_FIRST).matches()) {
      String day = parts.group(2);
      return known(parts.group(3), month(parts.group(1)), day == null ? "1" : day, seconds);
    }
    return period(parts, seconds);
  }

  /** The first day of a month or a quarter. */
  private static @Nullable DateText period(Matcher parts, double seconds) {
    if (parts.usePattern(YEAR_AND_MONTH).matches()) {
      return known(parts.group(1), month(parts.group(2)), "1", seconds);
    }
    if (parts.usePattern(MONTH_AND_YEAR).matches()) {
      return known(parts.group(2), month(parts.group(1)), "1", seconds);
    }
    if (!parts.usePattern(QUARTER).matches()) {
      return null;
    }
    boolean yearFirst = parts.group(1) != null;
    int quarter = Integer.parseInt(parts.group(yearFirst ? 2 : 3));
    return known(parts.group(yearFirst ? 1 : 4), 3 * quarter - 2, "1", seconds);
  }

  private static @Nullable DateText known(String year, int month, String day, double seconds) {
    return month < 0
        ? null
        : new DateText(
            Shape.KNOWN,
            Integer.parseInt(year),
            month,
            Integer.parseInt(day),
            year.length() == 2,
            seconds);
  }

  /** The number of a month in digits or in English, or -1. */
  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month.getValue();
      }
    }
    return -1;
  }
}
