package org.unsaddle.model.internal.mlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.model.internal.Ridge;

/**
 * The partial gradients of a batch. The batch's size alone decides the lanes, and they are added in
 * order, so the thread count changes no bit.
 */
final class LaneSums implements AutoCloseable {
  private static final int MOST_LANES = 32;
  private static final int MOST_ENTRIES = 1 << 22;
  private static final double LEAST_LANE_WORK = 1 << 19;

  /** Below this many dense rows, a lane costs more to add up than it saves. */
  private static final int LEAST_LANE_ROWS = 48;

  private static final int TASK_PIECES = 16;

  private final Network network;
  private final List<LayerWeights> lanes = new ArrayList<>();
  private final double[][] totals;
  private final double[][] terms;
  private final double[] squares;
  private final double[] stored;
  private final Task task = this::addStretch;
  private int used;
  private double scale;
  private double l2;
  private double[] point = {};
  private double[] output = {};

  LaneSums(Network network) {
    this.network = network;
    totals = new double[network.engine().threads()][LayerWeights.PIECE];
    terms = new double[network.engine().threads()][LayerWeights.PIECE];
    squares = new double[(LayerWeights.pieces(network) + TASK_PIECES - 1) / TASK_PIECES];
    stored = new double[network.isSparse() ? network.dimension() : 0];
  }

  /** The lanes for a batch of this size: a power of two, which the usual thread counts divide. */
  int lanesFor(int count) {
    double least = Math.max(LEAST_LANE_WORK, (double) LEAST_LANE_ROWS * network.dimension());
    double most =
        Math.min(Math.min(MOST_LANES, count), Math.max(2, MOST_ENTRIES / network.dimension()));
    return Integer.highestOneBit(
        (int) Math.max(1, Math.min(most, count * network.rowWork() / least)));
  }

  /** Makes {@code count} lanes ready; each must then be overwritten. */
  void use(int count) {
    while (lanes.size() < count) {
      lanes.add(new LayerWeights(network));
    }
    used = count;
  }

  LayerWeights lane(int lane) {
    return lanes.get(lane);
  }

  /**
   * Writes {@code factor} times the total, plus the penalty's gradient at x; returns the penalty.
   */
  double total(double factor, Ridge ridge, double[] x, double[] out) {
    boolean sparse = network.isSparse();
    scale = factor;
    l2 = sparse ? 0 : ridge.l2();
    point = x;
    output = sparse ? stored : out;
    network.engine().parallel(squares.length, task);
    if (sparse) {
      transposeFirstLayer(out);
      ridge.addProduct(x, out);
      return ridge.value(x);
    }
    double sum = 0;
    for (double part : squares) {
      sum += part;
    }
    return l2 / 2 * sum;
  }

  private void addStretch(int stretch, int worker) {
    int end = Math.min(LayerWeights.pieces(network), (stretch + 1) * TASK_PIECES);
    double sum = 0;
    for (int piece = stretch * TASK_PIECES; piece < end; piece++) {
      sum += addPiece(piece, totals[worker], terms[worker]);
    }
    squares[stretch] = sum;
  }

  /** Works on copies, since HotSpot vectorises only loops whose arrays share one index. */
  private double addPiece(int piece, double[] total, double[] term) {
    int from = piece * LayerWeights.PIECE;
    int length = Math.min(LayerWeights.PIECE, network.dimension() - from);
    lanes.get(0).readPiece(piece, total);
    for (int lane = 1; lane < used; lane++) {
      lanes.get(lane).readPiece(piece, term);
      Vectors.axpy(1, term, total);
    }
    System.arraycopy(point, from, term, 0, length);
    Arrays.fill(term, length, term.length, 0);
    Vectors.combine(scale, total, l2, term, total);
    System.arraycopy(total, 0, output, from, length);
    return l2 == 0 ? 0 : Vectors.dot(term, term);
  }

  private void transposeFirstLayer(double[] out) {
    int inputs = network.shape().inputs(0);
    int units = network.shape().outputs(0);
    for (int input = 0; input < inputs; input++) {
      for (int unit = 0; unit < units; unit++) {
        out[unit * inputs + input] = stored[input * units + unit];
      }
    }
    System.arraycopy(stored, inputs * units, out, inputs * units, stored.length - inputs * units);
  }

  @Override
  public void close() {
    lanes.forEach(LayerWeights::close);
  }
}
