package org.unsaddle.model.internal.mlp;

import org.unsaddle.linalg.internal.dense.Matrix;

/** A point, a direction or a gradient in the engine's memory, with a view of each layer. */
final class LayerWeights implements AutoCloseable {
  /** The entries in one piece; a piece stays in the first-level cache. */
  static final int PIECE = 1024;

  static final int MOST = Matrix.MAX_ENTRIES - PIECE;

  final Matrix[] weights;
  final Matrix[] biases;

  /** What was last loaded, for the biases. */
  double[] source = {};

  private final Matrix pieces;
  private final Matrix flat;
  private final Matrix first;
  private final double[] transposed;

  LayerWeights(Network network) {
    LayerSizes shape = network.shape();
    pieces = network.engine().matrix(pieces(network), PIECE);
    flat = pieces.reshape(0, 1, network.dimension());
    weights = new Matrix[shape.layers()];
    biases = new Matrix[shape.layers()];
    for (int layer = 0; layer < weights.length; layer++) {
      weights[layer] =
          pieces.reshape(shape.weightsAt(layer), shape.outputs(layer), shape.inputs(layer));
      biases[layer] = pieces.reshape(shape.biasAt(layer), 1, shape.outputs(layer));
    }
    first = network.isSparse() ? pieces.reshape(0, shape.inputs(0), shape.outputs(0)) : weights[0];
    if (network.isSparse()) {
      weights[0] = first.rowRange(0, network.rows().columns());
    }
    transposed = new double[network.isSparse() ? shape.outputs(0) : 0];
  }

  static int pieces(Network network) {
    return (network.dimension() + PIECE - 1) / PIECE;
  }

  void load(double[] x) {
    source = x;
    flat.write(x);
    for (int input = 0; transposed.length > 0 && input < first.rows(); input++) {
      for (int unit = 0; unit < transposed.length; unit++) {
        transposed[unit] = x[unit * first.rows() + input];
      }
      first.writeRow(input, transposed, 0);
    }
  }

  /** Copies out one piece as it is stored; beyond the last unknown it holds zeros. */
  void readPiece(int piece, double[] into) {
    pieces.readRow(piece, into, 0);
  }

  @Override
  public void close() {
    pieces.close();
  }
}
