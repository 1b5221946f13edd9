package org.unsaddle.io.internal.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.DateOrder;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/**
 * Reads a table's dates as days. They share one order of day and month: that which was given or
 * learnt in training, or else the only one in which all of them exist.
 */
final class CellDates {
  /** Stands for a date that a later row may yet settle. */
  static final double DEFERRED = Double.POSITIVE_INFINITY;

  private final Source source;
  private final Table table;
  private final Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
  private final Deque<DateText> deferred = new ArrayDeque<>();
  private final boolean given;
  private @Nullable InputException firstDoubt;
  private boolean warned;

  CellDates(Source source, Table table) {
    this.source = source;
    this.table = table;
    DateOrder known = source.settings().dateOrder;
    TableLayout trained = source.settings().trainedTable();
    if (known == null && trained != null) {
      known = trained.dateOrder();
    }
    given = known != null;
    if (known != null) {
      orders.retainAll(EnumSet.of(known));
    }
  }

  /** Learns what the first rows of a column show of the order. */
  void preview(int column) {
    for (String text : table.leadingTexts(column)) {
      DateText date = DateText.parse(text);
      if (date != null) {
        narrow(date);
      }
    }
  }

  /** A cell of the current row, whose value must be clear by now. */
  double read(int column, String advice) {
    DateText date = parse(column, advice);
    double days = days(date);
    if (days == DEFERRED) {
      throw doubt(column);
    }
    return days;
  }

  /** A cell of the current row, or {@link #DEFERRED}. */
  double readOrDefer(int column, String advice) {
    DateText date = parse(column, advice);
    double days = days(date);
    if (days == DEFERRED) {
      firstDoubt = firstDoubt == null ? doubt(column) : firstDoubt;
      deferred.add(date);
    }
    return days;
  }

  /** The values of the deferred cells, in the order in which they were met. */
  double[] settle() {
    if (firstDoubt != null && deferred.stream().anyMatch(date -> days(date) == DEFERRED)) {
      throw firstDoubt;
    }
    return deferred.stream().mapToDouble(this::days).toArray();
  }

  /** The order, if it is known. */
  @Nullable DateOrder order() {
    return orders.size() == 1 ? orders.iterator().next() : null;
  }

  private DateText parse(int column, String advice) {
    String text = table.text(column);
    DateText date = DateText.parse(text);
    if (date == null) {
      throw table.error(column, Words.quote(text) + " is not a date or a time" + advice);
    }
    if (!narrow(date)) {
      String order =
          date.shape() == DateText.Shape.KNOWN
              ? advice
              : " in the order " + names(" or ") + "; --date-order sets the order";
      throw table.error(column, "there is no date " + Words.quote(text) + order);
    }
    if (date.shortYear() && !warned) {
      warned = true;
      boolean assumed = date.shape() == DateText.Shape.YEAR_LAST && !given;
      source.warn(
          "in "
              + table.describe(column)
              + ", years of two digits are read as 1969 to 2068"
              + (assumed
                  ? ", and "
                      + Words.quote(text)
                      + " as ending in its year; if it starts with it, give --date-order ymd"
                  : ""));
    }
    return date;
  }

  /** Rules out the orders in which a date does not exist, unless that would leave none. */
  private boolean narrow(DateText date) {
    Set<DateOrder> left = EnumSet.noneOf(DateOrder.class);
    for (DateOrder order : orders) {
      boolean unusual =
          order == DateOrder.YMD && date.shape() == DateText.Shape.YEAR_LAST && orders.size() > 1;
      if (!unusual && !Double.isNaN(date.days(order))) {
        left.add(order);
      }
    }
    if (!left.isEmpty()) {
      orders.retainAll(left);
    }
    return !left.isEmpty();
  }

  private double days(DateText date) {
    double days = date.days(orders.iterator().next());
    for (DateOrder order : orders) {
      if (date.days(order) != days) {
        return DEFERRED;
      }
    }
    return days;
  }

  private InputException doubt(int column) {
    return table.error(
        column,
        Words.quote(table.text(column))
            + " does not show which is the day and which the month; give --date-order "
            + names(" or --date-order ")
            + ", or name the column in --text-columns if these are not dates");
  }

  private String names(String separator) {
    return orders.stream().map(DateOrder::label).collect(Collectors.joining(separator));
  }
}
