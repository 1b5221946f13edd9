package org.unsaddle.model.internal.mlp;

import java.util.List;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * Shrinks each first-layer unit's weights along the dominant directions of the inputs, where the
 * Hessian is largest whatever the point. The factor is symmetric, and leaves other layers alone.
 */
final class InputWhitening implements Preconditioner {
  private static final int STRIP_UNITS = 64;

  private final Network network;
  private final InputSpectrum spectrum;
  private final Matrix inputDirections;
  private final Matrix biasDirections;
  private final Matrix inputRemoved;
  private final Matrix biasRemoved;
  private final Strip[] strips;
  private final Task task = this::shrink;
  private boolean undoing;
  private double[] vector = {};

  private record Strip(Matrix weights, Matrix biases, Matrix along) {}

  InputWhitening(Network network) {
    this.network = network;
    spectrum = new InputSpectrum(network);
    int inputs = network.shape().inputs(0);
    int units = network.shape().outputs(0);
    inputDirections = spectrum.directions.rowRange(0, inputs);
    biasDirections = spectrum.directions.rowRange(inputs, 1);
    inputRemoved = spectrum.removed.rowRange(0, inputs);
    biasRemoved = spectrum.removed.rowRange(inputs, 1);
    Engine engine = network.engine();
    strips = new Strip[(units - 1) / STRIP_UNITS + 1];
    for (int k = 0; k < strips.length; k++) {
      int height = Math.min(STRIP_UNITS, units - k * STRIP_UNITS);
      strips[k] =
          new Strip(
              engine.matrix(height, inputs),
              engine.matrix(height, 1),
              engine.matrix(height, biasDirections.columns()));
    }
  }

  /** The cost of one solve, in the units of {@link Traits}. */
  static double cost(Network network) {
    return network.shape().biasAt(0)
        * (1 + 2 * InputSpectrum.DIRECTIONS * Traits.blocked(network.engine()));
  }

  InputSpectrum spectrum() {
    return spectrum;
  }

  @Override
  public void solveLower(double[] v) {
    apply(false, v);
  }

  /** Undoes {@link #solveUpper}. */
  void multiplyByFactor(double[] v) {
    apply(true, v);
  }

  private void apply(boolean inverse, double[] v) {
    undoing = inverse;
    vector = v;
    network.engine().parallel(strips.length, task);
  }

  @Override
  public void solveUpper(double[] v) {
    solveLower(v);
  }

  private void shrink(int index, int worker) {
    Strip strip = strips[index];
    int weightsAt = index * STRIP_UNITS * strip.weights.columns();
    int biasesAt = network.shape().biasAt(0) + index * STRIP_UNITS;
    strip.weights.write(vector, weightsAt);
    strip.biases.write(vector, biasesAt);
    strip.along.gemm(1, strip.weights, false, inputDirections, false, 0);
    strip.along.gemm(1, strip.biases, false, biasDirections, false, 1);
    for (int c = 0; undoing && c < spectrum.kept.length; c++) {
      strip.along.block(0, c, strip.along.rows(), 1).scale(-1 / spectrum.kept[c]);
    }
    strip.weights.gemm(-1, strip.along, false, inputRemoved, true, 1);
    strip.biases.gemm(-1, strip.along, false, biasRemoved, true, 1);
    strip.weights.read(vector, weightsAt);
    strip.biases.read(vector, biasesAt);
  }

  /**
   * Frees the matrices. It does not depend on the point, so {@link #close} keeps them for reuse.
   */
  void free() {
    spectrum.close();
    for (Strip strip : strips) {
      List.of(strip.weights, strip.biases, strip.along).forEach(Matrix::close);
    }
  }
}
