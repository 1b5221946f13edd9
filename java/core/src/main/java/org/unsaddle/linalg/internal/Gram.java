package org.unsaddle.linalg.internal;

import org.jspecify.annotations.Nullable;

/** Forms weighted Gram matrices. */
final class Gram {
  private final RowPanels panels;

  Gram(Engine engine, RowMatrix rows, RowPanels panels) {
    this.panels = panels;
  }

  void add(double @Nullable [] weights, int @Nullable [] batch, int count, Matrix out) {
    int[] chosen = new int[count];
    double[] roots = new double[count];
    try (Matrix panel = panels.panel(count)) {
      for (int sign = -1; sign <= 1; sign += 2) {
        int size = 0;
        for (int k = 0; k < count; k++) {
          double weight = weights == null ? 1 : weights[k];
          if (weight != 0 && weight < 0 == sign < 0) {
            chosen[size] = batch == null ? k : batch[k];
            roots[size++] = Math.sqrt(Math.abs(weight));
          }
        }
        for (int done = 0; done < size; done += panel.rows()) {
          Matrix part = panel.rowRange(0, Math.min(panel.rows(), size - done));
          panels.gather(chosen, done, roots, part);
          out.syrk(sign, part, true, 1);
        }
      }
    }
  }
}
