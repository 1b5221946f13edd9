package org.unsaddle.cli.compare;

import java.util.List;
import java.util.Locale;

/** A run's figures in words, the same on the terminal and on the page. */
final class Figures {
  static final List<String> NAMES =
      List.of("Objective", "Gradient", "Curvature", "Seconds", "Passes", "Escapes");

  private Figures() {}

  static List<String> of(Trial trial) {
    return List.of(
        objective(trial.objective()),
        format("%.1e", trial.gradientNorm()),
        format("%.1e", trial.minCurvature()),
        rounded(trial.seconds()),
        rounded(trial.passes()),
        Long.toString(trial.escapes()));
  }

  static String objective(double value) {
    return format("%.8g", value);
  }

  /** Three digits, or more if they come before the point. */
  static String rounded(double value) {
    return format(value >= 100 ? "%,.0f" : "%.3g", value);
  }

  private static String format(String pattern, double value) {
    if (value == 0) {
      return "0";
    }
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, pattern, value);
  }
}
