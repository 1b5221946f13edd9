package org.unsaddle.model.internal.mlp;

import org.unsaddle.linalg.internal.dense.Matrix;

/**
 * What one block of rows leaves in each layer, as matrices for products and arrays for the rest.
 */
final class Signals implements AutoCloseable {
  /** The outputs of each layer. */
  final Matrix[] outputs;

  /** The loss's derivative in each layer's sums, before the activation. */
  final Matrix[] deltas;

  /** The outputs again; in the last layer, the probabilities. */
  final double[][] values;

  final double[][] slopes;

  /** The loss's derivative in each layer's outputs. */
  final double[][] errors;

  private final Matrix[] allOutputs;
  private final Matrix[] allDeltas;
  private int rows;

  Signals(Network network, int capacity) {
    int layers = network.shape().layers();
    allOutputs = new Matrix[layers];
    allDeltas = new Matrix[layers];
    values = new double[layers][];
    slopes = new double[layers][];
    errors = new double[layers][];
    for (int layer = 0; layer < layers; layer++) {
      int width = network.shape().outputs(layer);
      allOutputs[layer] = network.engine().matrix(capacity, width);
      allDeltas[layer] = network.engine().matrix(capacity, width);
      values[layer] = new double[capacity * width];
      slopes[layer] = new double[capacity * width];
      errors[layer] = new double[capacity * width];
    }
    outputs = allOutputs.clone();
    deltas = allDeltas.clone();
    rows = capacity;
  }

  int rows() {
    return rows;
  }

  /** The entries of one layer. */
  int size(int layer) {
    return rows * outputs[layer].columns();
  }

  void resize(int count) {
    for (int layer = 0; count != rows && layer < outputs.length; layer++) {
      outputs[layer] = allOutputs[layer].rowRange(0, count);
      deltas[layer] = allDeltas[layer].rowRange(0, count);
    }
    rows = count;
  }

  @Override
  public void close() {
    for (int layer = 0; layer < outputs.length; layer++) {
      allOutputs[layer].close();
      allDeltas[layer].close();
    }
  }
}
