package org.unsaddle.solver.internal.restart;

import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.unsaddle.solver.Minimum;

/** The distinct values at which descents have ended, and how often. */
public final class MinimaTable {
  private record Entry(double value, int count) implements Minimum {}

  private final TreeMap<Double, Integer> counts = new TreeMap<>();

  /** An empty table. */
  public MinimaTable() {}

  /** Counts a value, or a known one within {@code tolerance}. The lower stands for both. */
  public void add(double value, double tolerance) {
    Double known = counts.ceilingKey(value - tolerance);
    if (known != null && known <= value + tolerance) {
      counts.put(Math.min(known, value), Objects.requireNonNull(counts.remove(known)) + 1);
    } else {
      counts.put(value, 1);
    }
  }

  /** The values, lowest first. */
  public List<Minimum> list() {
    return counts.entrySet().stream()
        .<Minimum>map(entry -> new Entry(entry.getKey(), entry.getValue()))
        .toList();
  }
}
