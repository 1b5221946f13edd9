package org.unsaddle.model.internal.complete;

import java.util.Objects;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.threads.Task;

/** The Cholesky factors L of a Hessian's diagonal blocks, one block for each user and item. */
public final class RatingBlocks {
  /** As kMaxBlockWidth in native/src/rating_kernels.h. */
  private static final int MAX_WIDTH = 65;

  private static final int MAX_ENTRIES = 1 << 27;

  /** The native kernels work on up to this many nodes side by side. */
  private static final int GROUP = 8;

  private static final int TASK_ENTRIES = 1 << 16;

  /** Relative to the diagonal; a node with fewer ratings than unknowns has a singular block. */
  static final double JITTER = 1e-4;

  private final Engine engine;
  private final RatingLoops loops;
  private final int nodes;
  private final int width;
  private final int taskNodes;
  private final double[] blocks;
  private final int[] edges;
  private final Task task = this::solveStretch;
  private int firstNode;
  private int endNode;
  private boolean lower;
  private boolean upper;
  private double[] vector = {};

  RatingBlocks(Engine engine, RatingGraph graph, RatingLoops loops, int width) {
    if (!fit(graph.nodes, width)) {
      throw new IllegalArgumentException("Blocks of " + width + " unknowns are too large.");
    }
    this.engine = engine;
    this.loops = loops;
    this.width = width;
    nodes = graph.nodes;
    int triangle = width * (width + 1) / 2;
    taskNodes = TASK_ENTRIES / triangle / GROUP * GROUP;
    blocks = new double[(nodes + GROUP) * triangle];
    edges = graph.cut(16L * taskNodes, width, GROUP);
  }

  /** Replaces the factors by those at {@code x}, with this shift and jitter. */
  void factor(double[] x, double shift, double jitter) {
    engine.parallel(
        edges.length - 1,
        (part, worker) ->
            loops.factorBlocks(edges[part], edges[part + 1], jitter, shift, x, blocks));
  }

  static boolean fit(int nodes, int width) {
    return width <= MAX_WIDTH && ((long) nodes + GROUP) * width * (width + 1) / 2 <= MAX_ENTRIES;
  }

  /** Multiplies {@code v} by the inverse of L, then by that of its transpose, each if asked to. */
  public void solve(boolean byLower, boolean byUpper, double[] v) {
    solve(byLower, byUpper, 0, nodes, v);
  }

  /** The same for some nodes, and perhaps for a few before them. */
  void solve(boolean byLower, boolean byUpper, int from, int to, double[] v) {
    Checks.atLeast("v", v, (long) nodes * width);
    Objects.checkFromToIndex(from, to, nodes);
    lower = byLower;
    upper = byUpper;
    vector = v;
    firstNode = from / GROUP * GROUP;
    endNode = to;
    engine.parallel((endNode - firstNode + taskNodes - 1) / taskNodes, task);
  }

  private void solveStretch(int stretch, int worker) {
    int from = firstNode + stretch * taskNodes;
    loops.solveBlocks(lower, upper, from, Math.min(endNode, from + taskNodes), blocks, vector);
  }
}
