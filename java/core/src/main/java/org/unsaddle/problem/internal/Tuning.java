package org.unsaddle.problem.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** Where one run's steps, batch sizes and constants come from, and a record of those it used. */
public final class Tuning {
  private final boolean paper;
  private final Map<String, Double> fixed;
  private final Consumer<String> notes;
  private final Map<String, Double> used = new LinkedHashMap<>();

  /** Takes the theorems' formulas if {@code paper}; {@code fixed} overrides either source. */
  public Tuning(boolean paper, Map<String, Double> fixed, Consumer<String> notes) {
    this.paper = paper;
    this.fixed = Map.copyOf(fixed);
    this.notes = notes;
  }

  /** Whether the numbers come from the papers' theorems. */
  public boolean isPaper() {
    return paper;
  }

  /** Whether the user fixed {@code name}. */
  public boolean isFixed(String name) {
    return fixed.containsKey(name);
  }

  /** The user's value of {@code name}, else the supplier's. The result reports the last one. */
  public double get(String name, DoubleSupplier otherwise) {
    Double given = fixed.get(name);
    double value = given != null ? given : otherwise.getAsDouble();
    used.put(name, value);
    return value;
  }

  /** Tells the user something: the command line prints it on standard error. */
  public void note(String sentence) {
    notes.accept(sentence);
  }

  /** The last value of each parameter, in order of first use. */
  public Map<String, Double> used() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(used));
  }
}
