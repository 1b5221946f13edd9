package org.unsaddle.model.internal.complete;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.dense.Loops;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.model.internal.complete.RatingLoops.Work;

/**
 * Checked passes of matrix completion: the <b>mean</b> of half the squared residuals. For one
 * thread at a time; nothing is allocated, and outputs are overwritten.
 *
 * <p>A point holds the factor of each user and item, then their offsets if there are any. Passes
 * over all ratings include l2 / 2 times the point's squared norm; those over a batch do not.
 */
public final class RatingKernels {
  /** The ratings times the rank in one task, which is also one native call. */
  private static final int TASK_WORK = 1 << 17;

  /** Starting on a node costs as much as this many ratings. */
  private static final int NODE_WORK = 4;

  private static final double[] NONE = {};

  private final Engine engine;
  private final RatingGraph graph;
  private final RatingLoops loops;
  private final int rank;
  private final int width;
  private final double l2;
  private final int[] edges;
  private final double[] shares;
  private final Task task = this::sweepStretch;
  private int firstNode;
  private int endNode;
  private Work work = Work.VALUE;
  private double[] targets = NONE;
  private double[] point = NONE;
  private double[] second = NONE;
  private double[] output = NONE;
  private @Nullable RatingBlocks spare;

  /** The passes of a model of this rank. */
  public RatingKernels(Engine engine, RatingGraph graph, int rank, boolean offsets, double l2) {
    if (rank < (offsets ? 0 : 1) || (rank + (offsets ? 1L : 0)) * graph.nodes > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("Cannot hold factors of rank " + rank + ".");
    }
    this.engine = engine;
    this.graph = graph;
    this.rank = rank;
    this.l2 = l2;
    width = rank + (offsets ? 1 : 0);
    loops =
        engine.backend() == Backend.NATIVE
            ? new RatingLoops.Native(engine.isa(), graph, rank, offsets)
            : new PortableRatingLoops(graph, rank, offsets);
    edges = graph.cut(taskRatings(), NODE_WORK, 1);
    shares = new double[edges.length - 1];
  }

  /** Returns the number of unknowns. */
  public int dimension() {
    return graph.nodes * width;
  }

  RatingGraph graph() {
    return graph;
  }

  int rank() {
    return rank;
  }

  /** Returns the value. A batch is {@code count} rating numbers, or null for all. */
  public double value(double[] x, int @Nullable [] batch, int count) {
    return run(Work.VALUE, graph.nodeTargets, x, x, batch, count, NONE);
  }

  /** Returns the value, and writes the gradient. */
  public double gradient(double[] x, int @Nullable [] batch, int count, double[] out) {
    return run(Work.GRADIENT, graph.nodeTargets, x, x, batch, count, out);
  }

  /** Writes the gradient at {@code x} less that at {@code anchor}. */
  public void gradientDifference(
      double[] x, double[] anchor, int @Nullable [] batch, int count, double[] out) {
    run(Work.DIFFERENCE, graph.nodeTargets, x, anchor, batch, count, out);
  }

  /** Writes the Hessian at {@code x} times {@code v}. */
  public void hessianProduct(
      double[] x, double[] v, int @Nullable [] batch, int count, double[] out) {
    run(Work.PRODUCT, graph.nodeTargets, x, v, batch, count, out);
  }

  /** Returns, in a new array, what {@link #cachedProduct} needs to know about {@code x}. */
  public double[] residuals(double[] x) {
    double[] residuals = new double[graph.others.length];
    run(Work.RESIDUALS, graph.nodeTargets, x, x, null, 0, residuals);
    return residuals;
  }

  /** Writes the Hessian of all ratings at {@code x} times {@code v}. */
  public void cachedProduct(double[] x, double[] residuals, double[] v, double[] out) {
    cachedProduct(x, residuals, v, 0, graph.nodes, out);
  }

  /** The same, but only the entries of nodes {@code from} up to {@code to}. */
  void cachedProduct(double[] x, double[] residuals, double[] v, int from, int to, double[] out) {
    Checks.atLeast("residuals", residuals, graph.others.length);
    Checks.distinct(out, residuals);
    prepare(Work.CACHED_PRODUCT, residuals, x, v, out);
    sweepNodes(from, to);
  }

  /** Returns whether the diagonal blocks are small enough for {@link #blocks}. */
  public boolean hasBlocks() {
    return RatingBlocks.fit(graph.nodes, width);
  }

  /** Factors the diagonal blocks of the Hessian at {@code x}, plus {@code shift}. */
  public RatingBlocks blocks(double[] x, double shift) {
    return blocks(x, shift, RatingBlocks.JITTER);
  }

  /** The same with the ratings' part of each diagonal entry raised by {@code jitter} of itself. */
  RatingBlocks blocks(double[] x, double shift, double jitter) {
    Checks.atLeast("x", x, dimension());
    RatingBlocks blocks = spare != null ? spare : new RatingBlocks(engine, graph, loops, width);
    spare = null;
    blocks.factor(x, l2 + shift, jitter);
    return blocks;
  }

  /** A bound on the norm of every such block: the Frobenius norm, where the trace could matter. */
  double blockNorm(double[] x, double shift) {
    double[] squares = new double[graph.nodes];
    for (int at = 0; at < graph.nodes * rank; at++) {
      squares[at / rank] += x[at] * x[at];
    }
    double largest = 0;
    for (int node = 0; node < graph.nodes; node++) {
      double trace = 0;
      for (int at = graph.starts[node]; at < graph.starts[node + 1]; at++) {
        trace += squares[graph.others[at]] + width - rank;
      }
      largest = trace > largest ? Math.max(largest, frobeniusNorm(node, x)) : largest;
    }
    return largest * (1 + RatingBlocks.JITTER) / graph.size() + l2 + shift;
  }

  private double frobeniusNorm(int node, double[] x) {
    double[] block = new double[width * width];
    double[] other = new double[width];
    other[width - 1] = 1;
    for (int at = graph.starts[node]; at < graph.starts[node + 1]; at++) {
      System.arraycopy(x, graph.others[at] * rank, other, 0, rank);
      for (int i = 0; i < width; i++) {
        for (int j = 0; j < width; j++) {
          block[i * width + j] += other[i] * other[j];
        }
      }
    }
    return Vectors.norm(block);
  }

  /** Takes back blocks that are no longer used, whose memory then serves the next ones. */
  public void recycle(RatingBlocks blocks) {
    spare = blocks;
  }

  private double run(
      Work kind,
      double[] byNode,
      double[] x,
      double[] other,
      int @Nullable [] batch,
      int count,
      double[] out) {
    prepare(kind, byNode, x, other, out);
    return batch == null ? sweepNodes(0, graph.nodes) : sweepBatch(batch, count);
  }

  private void prepare(Work kind, double[] byNode, double[] x, double[] other, double[] out) {
    Checks.atLeast("x", x, dimension());
    Checks.atLeast("The second vector", other, dimension());
    Checks.distinct(out, x);
    Checks.distinct(out, other);
    if (kind != Work.VALUE && kind != Work.RESIDUALS) {
      Checks.atLeast("out", out, dimension());
    }
    work = kind;
    targets = byNode;
    point = x;
    second = other;
    output = out;
  }

  private double sweepNodes(int from, int to) {
    firstNode = from;
    endNode = to;
    engine.parallel(shares.length, task);
    double value = 0;
    for (double share : shares) {
      value += share;
    }
    return value;
  }

  private void sweepStretch(int stretch, int worker) {
    int from = Math.max(firstNode, edges[stretch]);
    int to = Math.min(endNode, edges[stretch + 1]);
    shares[stretch] =
        from < to ? loops.sweepNodes(work, targets, from, to, l2, point, second, output) : 0;
  }

  private double sweepBatch(int[] batch, int count) {
    Checks.batch(batch, count, graph.size());
    if (count == 0) {
      throw new IllegalArgumentException("A batch needs at least one rating.");
    }
    if (work != Work.VALUE) {
      Loops.zero(output, 0, dimension());
    }
    double value = 0;
    for (int left = count; left > 0; left -= taskRatings()) {
      int from = count - left;
      int to = from + Math.min(left, taskRatings());
      value += loops.sweepTriples(work, batch, from, to, 1.0 / count, point, second, output);
    }
    return value;
  }

  private int taskRatings() {
    return Math.max(1, TASK_WORK / Math.max(8, rank));
  }
}
