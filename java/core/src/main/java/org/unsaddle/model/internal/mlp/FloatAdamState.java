package org.unsaddle.model.internal.mlp;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.model.internal.mlp.FloatKernels.Into;
import org.unsaddle.model.internal.mlp.FloatKernels.Panel;
import org.unsaddle.model.internal.mlp.FloatKernels.Strips;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;

/**
 * Adam on a dense network in float32, whose rounding is far below the noise of a batch.
 *
 * <p>The whitening S is applied to the batch's rows, so the first layer holds W̃ = WS⁻¹ and each
 * weight can be updated as its gradient is formed. The penalty's gradient is then l2·W̃S². That
 * differs from l2·W̃ along S's few directions only, which follow the batch as further rows.
 */
final class FloatAdamState implements AdamState {
  /** Every instruction set's tile divides this. */
  private static final int TILE_ROWS = 12;

  /** The multiply-adds of a task, which is one native call for each layer. */
  private static final double TASK_WORK = 1 << 20;

  private final Network network;
  private final FloatKernels kernels;
  private final InputWhitening whitening;
  private final int[] labels;
  private final double l2;
  private final int size;
  private final FloatLayer[] layers;
  private final double[] kept;
  private final Strips directions;
  private final Strips removed;
  private final Panel inputs;
  private final Panel along;
  private final double[] losses;
  private final double[] average;
  private final int taskRows;
  private final int[] taskInputs;

  /** The number of each layer's first task of the update, and then that of all. */
  private final int[] firstTasks;

  private final Task propagation = this::propagate;
  private final Task update = this::update;
  private double penalty;

  // The step under way.
  private int[] batch = {};
  private double stepSize;
  private double averaging;

  /** The state at {@code start}, for batches of {@code size} rows. */
  FloatAdamState(
      Network network,
      InputWhitening whitening,
      int[] labels,
      double l2,
      int size,
      double[] start) {
    this.network = network;
    this.whitening = whitening;
    this.labels = labels;
    this.l2 = l2;
    this.size = size;
    kernels = new FloatKernels(network.engine().isa());
    LayerSizes shape = network.shape();
    kept = whitening.spectrum().kept;
    directions = Strips.of(shape.inputs(0) + 1, kept.length, 1);
    removed = Strips.of(kept.length, shape.inputs(0) + 1, 1);
    inputs = Panel.of(size + kept.length, shape.inputs(0) + 1);
    along = Panel.of(size, kept.length);
    losses = new double[size];
    loadDirections();
    average = start.clone();
    penalty = l2 / 2 * Vectors.dot(start, start);
    whitening.multiplyByFactor(average);
    layers = new FloatLayer[shape.layers()];
    taskInputs = new int[layers.length];
    firstTasks = new int[layers.length + 1];
    for (int k = 0; k < layers.length; k++) {
      layers[k] = new FloatLayer(shape, k, inputs.rows());
      layers[k].load(average);
      taskInputs[k] = rowsOfTask((double) size * shape.outputs(k));
      firstTasks[k + 1] = firstTasks[k] + shape.inputs(k) / taskInputs[k] + 1;
    }
    taskRows = rowsOfTask(network.dimension());
  }

  private static int rowsOfTask(double rowWork) {
    return TILE_ROWS * (int) Math.ceil(TASK_WORK / TILE_ROWS / rowWork);
  }

  private void loadDirections() {
    double[] entries = new double[directions.rows() * kept.length];
    whitening.spectrum().directions.read(entries);
    for (int at = 0; at < entries.length; at++) {
      int input = at / kept.length;
      int c = at % kept.length;
      directions.entries()[directions.index(0, input, c)] = (float) entries[at];
      removed.entries()[removed.index(0, c, input)] = (float) ((kept[c] - 1) * entries[at]);
      inputs.entries()[(size + c) * inputs.stride() + input] = (float) entries[at];
    }
  }

  @Override
  public double step(Batch terms, double newStepSize, double newAveraging) {
    if (terms.count() != size) {
      throw new IllegalArgumentException("Every batch must have " + size + " rows.");
    }
    batch = terms.indices();
    stepSize = newStepSize;
    averaging = newAveraging;
    network.engine().parallel((inputs.rows() - 1) / taskRows + 1, propagation);
    network.engine().parallel(firstTasks[layers.length], update);
    double loss = 0;
    for (double each : losses) {
      loss += each;
    }
    return loss / size + penalty;
  }

  @Override
  public double[] average() {
    for (FloatLayer layer : layers) {
      layer.readAverage(average);
    }
    whitening.solveUpper(average);
    penalty = l2 / 2 * Vectors.dot(average, average);
    return average;
  }

  /** Takes some rows forward and back. */
  private void propagate(int task, int worker) {
    int from = task * taskRows;
    int to = Math.min(inputs.rows(), from + taskRows);
    int end = Math.max(from, Math.min(size, to));
    if (from < end) {
      kernels.gather(network.rows(), batch, from, end, inputs);
      setOnes(inputs, layers[0].inputs, from, end);
      kernels.multiply(inputs, directions, from, end, Into.SET, along);
      kernels.multiply(along, removed, from, end, Into.ADD, inputs);
    }
    kernels.multiply(inputs, layers[0].state, from, to, Into.SET, layers[0].values);
    for (int k = 1; k < layers.length; k++) {
      FloatLayer below = layers[k - 1];
      kernels.activate(network.activation(), from, end, below.outputs, below.values, below.deltas);
      setOnes(below.values, below.outputs, from, end);
      kernels.multiply(below.values, layers[k].state, from, end, Into.SET, layers[k].values);
    }
    for (int row = from; row < end; row++) {
      losses[row] = softmax(layers[layers.length - 1], row);
    }
    for (int k = layers.length - 1; k > 0; k--) {
      kernels.multiply(
          layers[k].deltas, layers[k].transposed, from, end, Into.TIMES, layers[k - 1].deltas);
    }
    for (int row = end; row < to; row++) {
      relievePenalty(row);
    }
  }

  private static void setOnes(Panel panel, int column, int from, int to) {
    for (int row = from; row < to; row++) {
      panel.entries()[row * panel.stride() + column] = 1;
    }
  }

  /** Writes a row's deltas for the mean loss, and returns its cross-entropy. */
  private double softmax(FloatLayer last, int row) {
    float[] sums = last.values.entries();
    float[] deltas = last.deltas.entries();
    int at = row * last.values.stride();
    int own = at + labels[batch[row]];
    float largest = sums[at];
    for (int j = at; j < at + last.outputs; j++) {
      largest = Math.max(largest, sums[j]);
    }
    double total = 0;
    for (int j = at; j < at + last.outputs; j++) {
      // The floor keeps subnormal numbers, which are slow, out of the products.
      deltas[j] = (float) Math.exp(Math.max(-40, sums[j] - largest));
      total += deltas[j];
    }
    for (int j = at; j < at + last.outputs; j++) {
      deltas[j] = (float) ((deltas[j] / total - (j == own ? 1 : 0)) / size);
    }
    return largest - sums[own] + Math.log(total);
  }

  /** The deltas of a direction's row take back the share of l2·W̃ that S² removes along it. */
  private void relievePenalty(int row) {
    FloatLayer first = layers[0];
    float factor = (float) (-l2 * (1 - kept[row - size] * kept[row - size]));
    int at = row * first.values.stride();
    for (int j = at; j < at + first.outputs; j++) {
      first.deltas.entries()[j] = factor * first.values.entries()[j];
    }
  }

  /** Updates the weights of some inputs of one layer. */
  private void update(int task, int worker) {
    int found = Arrays.binarySearch(firstTasks, task);
    int k = found >= 0 ? found : -found - 2;
    FloatLayer layer = layers[k];
    int from = (task - firstTasks[k]) * taskInputs[k];
    int to = Math.min(layer.inputs + 1, from + taskInputs[k]);
    Panel below = k == 0 ? inputs : layers[k - 1].values;
    int count = k == 0 ? inputs.rows() : size;
    kernels.adam(below, layer.deltas, count, l2, stepSize, averaging, from, to, layer.state);
    layer.transpose(from, to);
  }
}
