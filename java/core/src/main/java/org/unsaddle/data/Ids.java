package org.unsaddle.data;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.Dictionary;

/** The distinct ids of users or items, ascending: by value if all are integers, else as text. */
final class Ids {
  private static final int MAX_DIGITS = 40;
  private static final Comparator<String> BY_VALUE = Ids::compareIntegers;

  private final boolean integers;
  private final List<String> sorted;

  Ids(List<String> spellings) {
    integers = spellings.stream().allMatch(id -> asInteger(id) != null);
    TreeSet<String> distinct = new TreeSet<>(order());
    for (String id : spellings) {
      distinct.add(integers ? asInteger(id) : id);
    }
    sorted = List.copyOf(distinct);
  }

  List<String> sorted() {
    return sorted;
  }

  int indexOf(String id) {
    String key = integers ? asInteger(id) : id;
    return key == null ? -1 : Math.max(-1, Collections.binarySearch(sorted, key, order()));
  }

  private Comparator<String> order() {
    return integers ? BY_VALUE : Dictionary.ORDER;
  }

  /** The plain spelling of an integer however it is written (7, 007, 7.0e0), or null. */
  private static @Nullable String asInteger(String id) {
    int digits = 0;
    while (digits < id.length() && DecimalParser.isDigit(id.charAt(digits))) {
      digits++;
    }
    if (digits > 0 && digits == id.length() && id.charAt(0) != '0') {
      return id;
    }
    double value = id.length() > MAX_DIGITS ? Double.NaN : DecimalParser.parse(id);
    if (value != Math.rint(value) || Math.abs(value) > 1e40) {
      return null;
    }
    try {
      return value == 0 ? "0" : new BigDecimal(id).toBigIntegerExact().toString();
    } catch (ArithmeticException | NumberFormatException notAnInteger) {
      return null;
    }
  }

  private static int compareIntegers(String a, String b) {
    boolean negative = a.charAt(0) == '-';
    if (negative != (b.charAt(0) == '-')) {
      return negative ? -1 : 1;
    }
    int bySize = a.length() == b.length() ? a.compareTo(b) : a.length() - b.length();
    return negative ? -bySize : bySize;
  }
}
