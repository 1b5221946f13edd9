package org.unsaddle.io.internal;

import java.util.List;

/**
 * A column of a training table.
 *
 * @param name empty if there was no header
 * @param levels the values of a text column, ascending; each becomes one column of the rows
 * @param fill the mean, or the position of the commonest level
 */
public record Column(String name, Role role, List<String> levels, double fill) {
  /** What a column is used for. */
  public enum Role {
    NUMBER,
    /** Dates or times, read as days since 1970. */
    DATE,
    TEXT,
    LABEL,
    IGNORED
  }

  /** A column of which nothing more is known. */
  public static Column of(String name, Role role) {
    return new Column(name, role, List.of(), 0);
  }

  public boolean isFeature() {
    return role == Role.NUMBER || role == Role.DATE || role == Role.TEXT;
  }

  /** How many columns of the rows it becomes. */
  public int width() {
    return role == Role.TEXT ? levels.size() : isFeature() ? 1 : 0;
  }
}
