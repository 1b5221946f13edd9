package org.unsaddle.model.internal.mlp;

import org.unsaddle.model.internal.mlp.FloatKernels.Panel;
import org.unsaddle.model.internal.mlp.FloatKernels.Strips;

/** One layer in float32. Its bias is the weight of one more input, which is 1. */
final class FloatLayer {
  private static final int AVERAGE = 3;

  final int inputs;
  final int outputs;

  /** The weights with a row for each input, then Adam's two moments, then the average. */
  final Strips state;

  /** The weights without the bias and with a row for each output; empty in the first layer. */
  final Strips transposed;

  final Panel values;

  /** The loss's derivative in the sums; on the way forward, the activation's slope. */
  final Panel deltas;

  private final int weightsAt;
  private final int biasAt;

  FloatLayer(LayerSizes shape, int layer, int rows) {
    inputs = shape.inputs(layer);
    outputs = shape.outputs(layer);
    weightsAt = shape.weightsAt(layer);
    biasAt = shape.biasAt(layer);
    state = Strips.of(inputs + 1, outputs, 4);
    transposed = Strips.of(outputs, layer == 0 ? 0 : inputs, 1);
    values = Panel.of(rows, outputs + 1);
    deltas = Panel.of(rows, outputs + 1);
  }

  /** Takes this layer's part of a point, as the weights and as their average. */
  void load(double[] x) {
    for (int unit = 0; unit < outputs; unit++) {
      for (int input = 0; input <= inputs; input++) {
        float weight =
            (float) x[input < inputs ? weightsAt + unit * inputs + input : biasAt + unit];
        state.entries()[state.index(0, input, unit)] = weight;
        state.entries()[state.index(AVERAGE, input, unit)] = weight;
      }
    }
    transpose(0, inputs);
  }

  /** Brings the transposed weights of some inputs up to date. */
  void transpose(int from, int to) {
    for (int input = from; transposed.strips() > 0 && input < Math.min(to, inputs); input++) {
      int at = transposed.index(0, 0, input);
      for (int unit = 0; unit < outputs; unit++) {
        transposed.entries()[at + unit * FloatKernels.STRIP] =
            state.entries()[state.index(0, input, unit)];
      }
    }
  }

  /** Writes the average into this layer's part of a point. */
  void readAverage(double[] x) {
    for (int unit = 0; unit < outputs; unit++) {
      readAverage(unit, x);
    }
  }

  private void readAverage(int unit, double[] x) {
    float[] entries = state.entries();
    int at = state.index(AVERAGE, 0, unit);
    for (int input = 0; input < inputs; input++) {
      x[weightsAt + unit * inputs + input] = entries[at + input * FloatKernels.STRIP];
    }
    x[biasAt + unit] = entries[at + inputs * FloatKernels.STRIP];
  }
}
