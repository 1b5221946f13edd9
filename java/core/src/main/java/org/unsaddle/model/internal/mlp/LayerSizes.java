package org.unsaddle.model.internal.mlp;

import java.util.Arrays;

/** The widths of a network, and where each layer's W and b lie in a point. */
final class LayerSizes {
  private final int[] widths;
  private final long[] starts;
  private final int units;

  LayerSizes(int inputs, int[] hidden, int classes) {
    widths = new int[hidden.length + 2];
    widths[0] = inputs;
    System.arraycopy(hidden, 0, widths, 1, hidden.length);
    widths[hidden.length + 1] = classes;
    units = Arrays.stream(hidden).sum() + classes;
    starts = new long[widths.length];
    for (int layer = 0; layer < layers(); layer++) {
      // Capped, so that absurd widths are reported and do not overflow.
      starts[layer + 1] =
          Math.min(Long.MAX_VALUE / 4, starts[layer] + (inputs(layer) + 1L) * outputs(layer));
    }
  }

  int layers() {
    return widths.length - 1;
  }

  int last() {
    return layers() - 1;
  }

  int inputs(int layer) {
    return widths[layer];
  }

  int outputs(int layer) {
    return widths[layer + 1];
  }

  /** The outputs of all layers together. */
  int units() {
    return units;
  }

  long unknowns() {
    return starts[layers()];
  }

  int weightsAt(int layer) {
    return (int) starts[layer];
  }

  int biasAt(int layer) {
    return (int) starts[layer + 1] - outputs(layer);
  }
}
