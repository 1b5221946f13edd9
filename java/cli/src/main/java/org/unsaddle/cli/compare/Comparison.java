package org.unsaddle.cli.compare;

import java.util.List;
import java.util.Map;

/**
 * The runs on one problem.
 *
 * @param facts the command and the machine, by name, in the order to show them
 */
record Comparison(String model, String data, Map<String, String> facts, List<Trial> trials) {
  List<String> solvers() {
    return trials.stream().map(Trial::solver).distinct().toList();
  }

  List<String> backends() {
    return trials.stream().map(Trial::backend).distinct().toList();
  }

  /** The lowest objective at which a run ended, or NaN if none is finite. */
  double bestObjective() {
    return trials.stream()
        .mapToDouble(Trial::objective)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }
}
