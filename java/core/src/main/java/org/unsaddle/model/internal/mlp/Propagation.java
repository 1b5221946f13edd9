package org.unsaddle.model.internal.mlp;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;

/**
 * Takes one block of rows through the network, for one thread. The Hessian product is that of
 * Pearlmutter, "Fast Exact Multiplication by the Hessian": both passes, differentiated along v.
 */
final class Propagation implements AutoCloseable {
  final InputBlock input;

  /** For blocks whose signals are not kept. */
  final Signals scratch;

  private final Network network;
  private final LayerSizes shape;
  private final int last;
  private final double[] work;
  private @Nullable Signals tangents;

  Propagation(Network network) {
    this.network = network;
    shape = network.shape();
    last = shape.last();
    input = new InputBlock(network);
    scratch = new Signals(network, network.blockRows());
    work = new double[network.blockRows() * shape.units()];
  }

  /** Fills in the outputs and probabilities, and returns the summed loss if there are labels. */
  double forward(LayerWeights point, Signals signals, int @Nullable [] labels) {
    signals.resize(input.ones().rows());
    for (int layer = 0; layer <= last; layer++) {
      Matrix out = signals.outputs[layer];
      multiply(point, layer, signals, out);
      out.read(signals.values[layer]);
      if (layer < last) {
        network
            .activation()
            .apply(
                network.engine(),
                signals.rows(),
                out.columns(),
                point.source,
                shape.biasAt(layer),
                signals.values[layer],
                signals.slopes[layer]);
        out.write(signals.values[layer]);
      }
    }
    double loss = 0;
    for (int i = 0; i < signals.rows(); i++) {
      loss += softmax(point.source, signals, i, labels == null ? 0 : labels[input.row(i)]);
    }
    return loss;
  }

  /** Turns a row's sums into probabilities and errors, and returns its cross-entropy. */
  private double softmax(double[] x, Signals signals, int row, int label) {
    int classes = shape.outputs(last);
    double[] p = signals.values[last];
    int at = row * classes;
    int top = at;
    for (int c = 0; c < classes; c++) {
      p[at + c] += x[shape.biasAt(last) + c];
      top = p[at + c] > p[top] ? at + c : top;
    }
    double largest = p[top];
    double gap = largest - p[at + label];
    double rest = 0;
    for (int j = at; j < at + classes; j++) {
      p[j] = Math.exp(p[j] - largest);
      rest += j == top ? 0 : p[j];
    }
    double total = 1 + rest;
    for (int j = at; j < at + classes; j++) {
      p[j] /= total;
      signals.errors[last][j] = p[j];
    }
    // For a confident row, both the error and the loss would otherwise drown in the rounding of 1.
    signals.errors[last][at + label] = at + label == top ? -rest / total : p[at + label] - 1;
    return gap + Math.log(total) + (rest - (total - 1)) / total;
  }

  /** Fills in the errors and deltas of the summed loss. */
  void backward(LayerWeights point, Signals signals) {
    signals.deltas[last].write(signals.errors[last]);
    for (int layer = last - 1; layer >= 0; layer--) {
      Matrix delta = signals.deltas[layer];
      delta.gemm(1, signals.deltas[layer + 1], false, point.weights[layer + 1], false, 0);
      delta.read(signals.errors[layer]);
      times(signals.errors[layer], signals.slopes[layer], work, signals.size(layer));
      delta.write(work);
    }
  }

  /** Sets {@code sum} to the block's gradient, plus {@code keep} times itself. */
  void addGradient(Signals signals, int keep, LayerWeights sum) {
    accumulate(signals.deltas, signals, keep, sum);
  }

  /** Sets {@code sum} to the block's Hessian times {@code v}, plus {@code keep} times itself. */
  void addProduct(LayerWeights point, LayerWeights v, Signals signals, int keep, LayerWeights sum) {
    if (tangents == null) {
      tangents = new Signals(network, network.blockRows());
    }
    Signals change = tangents;
    change.resize(signals.rows());
    forwardChange(point, v, signals, change);
    backwardChange(point, v, signals, change);
    accumulate(change.deltas, signals, keep, sum);
    for (int layer = 1; layer <= last; layer++) {
      sum.weights[layer].gemm(1, signals.deltas[layer], true, change.outputs[layer - 1], false, 1);
    }
  }

  /** Leaves the change of each layer's sums in its values, and of its outputs in its outputs. */
  private void forwardChange(LayerWeights point, LayerWeights v, Signals signals, Signals change) {
    for (int layer = 0; layer <= last; layer++) {
      Matrix out = change.outputs[layer];
      multiply(v, layer, signals, out);
      out.gemm(1, input.ones(), false, v.biases[layer], false, 1);
      if (layer > 0) {
        out.gemm(1, change.outputs[layer - 1], false, point.weights[layer], true, 1);
      }
      out.read(change.values[layer]);
      if (layer < last) {
        times(change.values[layer], signals.slopes[layer], work, signals.size(layer));
        out.write(work);
      }
    }
  }

  private void backwardChange(LayerWeights point, LayerWeights v, Signals signals, Signals change) {
    int classes = shape.outputs(last);
    for (int i = 0; i < signals.rows(); i++) {
      softmaxChange(signals.values[last], change.values[last], i * classes, (i + 1) * classes);
    }
    change.deltas[last].write(work);
    for (int layer = last - 1; layer >= 0; layer--) {
      Matrix delta = change.deltas[layer];
      delta.gemm(1, change.deltas[layer + 1], false, point.weights[layer + 1], false, 0);
      delta.gemm(1, signals.deltas[layer + 1], false, v.weights[layer + 1], false, 1);
      delta.read(work);
      bend(signals, layer, change.values[layer]);
      delta.write(work);
    }
  }

  private void softmaxChange(double[] p, double[] sums, int from, int to) {
    double mean = 0;
    for (int j = from; j < to; j++) {
      mean += p[j] * sums[j];
    }
    for (int j = from; j < to; j++) {
      work[j] = p[j] * (sums[j] - mean);
    }
  }

  /** Turns the change of a layer's errors, in the work array, into that of its deltas. */
  private void bend(Signals signals, int layer, double[] sums) {
    Activations activation = network.activation();
    double[] values = signals.values[layer];
    double[] slopes = signals.slopes[layer];
    double[] errors = signals.errors[layer];
    int size = signals.size(layer);
    for (int j = 0; j < size; j++) {
      work[j] =
          work[j] * slopes[j] + errors[j] * activation.curvature(values[j], slopes[j]) * sums[j];
    }
  }

  private void multiply(LayerWeights by, int layer, Signals signals, Matrix out) {
    if (layer == 0) {
      input.multiply(by.weights[0], out);
    } else {
      out.gemm(1, signals.outputs[layer - 1], false, by.weights[layer], true, 0);
    }
  }

  private void accumulate(Matrix[] deltas, Signals signals, int keep, LayerWeights sum) {
    input.accumulate(deltas[0], keep, sum.weights[0]);
    for (int layer = 0; layer <= last; layer++) {
      sum.biases[layer].gemm(1, input.ones(), true, deltas[layer], false, keep);
      if (layer > 0) {
        sum.weights[layer].gemm(1, deltas[layer], true, signals.outputs[layer - 1], false, keep);
      }
    }
  }

  private static void times(double[] a, double[] b, double[] out, int size) {
    for (int j = 0; j < size; j++) {
      out[j] = a[j] * b[j];
    }
  }

  @Override
  public void close() {
    input.close();
    scratch.close();
    if (tangents != null) {
      tangents.close();
    }
  }
}
