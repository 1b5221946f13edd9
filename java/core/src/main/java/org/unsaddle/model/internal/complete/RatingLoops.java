package org.unsaddle.model.internal.complete;

import org.unsaddle.linalg.internal.jni.RatingBindings;

/**
 * Unchecked loops over ratings. A point holds each node's factor of {@code rank} entries, then each
 * node's offset if there are offsets. A rating's residual is the product of its two factors, plus
 * its two offsets, less its target.
 */
interface RatingLoops {
  /** What a sweep computes. Numbered as in native/src/rating_kernels.h. */
  enum Work {
    VALUE,
    GRADIENT,
    /** The gradient at x less that at the second point. */
    DIFFERENCE,
    /** The Hessian times the second vector. */
    PRODUCT,
    /** Each residual, in the order of the nodes' lists. */
    RESIDUALS,
    /** As PRODUCT, given the residuals in place of the targets. */
    CACHED_PRODUCT
  }

  /**
   * Overwrites the entries of these nodes, penalty included, and returns their share of the value.
   * Work without a second vector gets x again.
   */
  double sweepNodes(
      Work work,
      double[] targets,
      int from,
      int to,
      double l2,
      double[] x,
      double[] second,
      double[] out);

  /** Adds {@code scale} times part of a batch's sum, and returns that of the loss; no penalty. */
  double sweepTriples(
      Work work,
      int[] batch,
      int from,
      int to,
      double scale,
      double[] x,
      double[] second,
      double[] out);

  /** Factors the Hessian's diagonal blocks, with their diagonals times 1 + jitter, plus shift. */
  void factorBlocks(int from, int to, double jitter, double shift, double[] x, double[] blocks);

  /** Solves with the lower factors, then with their transposes, as asked. */
  void solveBlocks(boolean lower, boolean upper, int from, int to, double[] blocks, double[] v);

  /** The fused kernels. */
  record Native(int isa, RatingGraph graph, int rank, boolean offsets) implements RatingLoops {
    @Override
    public double sweepNodes(
        Work work,
        double[] targets,
        int from,
        int to,
        double l2,
        double[] x,
        double[] second,
        double[] out) {
      return RatingBindings.sweepNodes(
          isa,
          work.ordinal(),
          graph.nodes,
          rank,
          offsets,
          graph.starts,
          graph.others,
          targets,
          from,
          to,
          1.0 / graph.size(),
          l2,
          x,
          second,
          out);
    }

    @Override
    public double sweepTriples(
        Work work,
        int[] batch,
        int from,
        int to,
        double scale,
        double[] x,
        double[] second,
        double[] out) {
      return RatingBindings.sweepTriples(
          isa,
          work.ordinal(),
          graph.nodes,
          rank,
          offsets,
          graph.ends,
          graph.targets,
          batch,
          from,
          to,
          scale,
          x,
          second,
          out);
    }

    @Override
    public void factorBlocks(
        int from, int to, double jitter, double shift, double[] x, double[] blocks) {
      RatingBindings.factorBlocks(
          isa,
          rank,
          offsets,
          graph.starts,
          graph.others,
          from,
          to,
          1.0 / graph.size(),
          jitter,
          shift,
          x,
          blocks);
    }

    @Override
    public void solveBlocks(
        boolean lower, boolean upper, int from, int to, double[] blocks, double[] v) {
      RatingBindings.solveBlocks(
          isa, graph.nodes, rank, offsets, lower, upper, from, to, blocks, v);
    }
  }
}
