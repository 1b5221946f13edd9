package org.unsaddle.model.internal.complete;

import org.unsaddle.linalg.internal.dense.Loops;

/** The loops over ratings in plain Java. A block is its lower triangle by rows. */
final class PortableRatingLoops implements RatingLoops {
  private final RatingGraph graph;
  private final int rank;
  private final boolean offsets;
  private final int firstOffset;
  private final int width;
  private final int triangle;

  PortableRatingLoops(RatingGraph graph, int rank, boolean offsets) {
    this.graph = graph;
    this.rank = rank;
    this.offsets = offsets;
    firstOffset = graph.nodes * rank;
    width = rank + (offsets ? 1 : 0);
    triangle = width * (width + 1) / 2;
  }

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
    double scale = 1.0 / graph.size();
    double value = 0;
    for (int node = from; node < to; node++) {
      double norm = penalise(work, node, l2, x, second, out);
      double squares = 0;
      for (int at = graph.starts[node]; at < graph.starts[node + 1]; at++) {
        double residual =
            visit(work, node, graph.others[at], targets[at], scale, false, x, second, out);
        squares += residual * residual;
        if (work == Work.RESIDUALS) {
          out[at] = residual;
        }
      }
      // Each rating is met from both of its ends.
      value += scale / 4 * squares + l2 / 2 * norm;
    }
    return value;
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
    double squares = 0;
    for (int at = from; at < to; at++) {
      int rating = batch[at];
      double residual =
          visit(
              work,
              graph.ends[2 * rating],
              graph.ends[2 * rating + 1],
              graph.targets[rating],
              scale,
              true,
              x,
              second,
              out);
      squares += residual * residual;
    }
    return scale / 2 * squares;
  }

  /** Starts a node's output with the penalty's part, and returns its squared norm in x. */
  private double penalise(
      Work work, int node, double l2, double[] x, double[] second, double[] out) {
    double norm = 0;
    for (int c = 0; c < width; c++) {
      int j = index(node, c);
      norm += x[j] * x[j];
      if (work != Work.VALUE && work != Work.RESIDUALS) {
        out[j] = l2 * (work == Work.DIFFERENCE ? x[j] - second[j] : second[j]);
      }
    }
    return norm;
  }

  /** Adds one rating's part at node p, or at both ends, and returns its residual. */
  private double visit(
      Work work,
      int p,
      int q,
      double target,
      double scale,
      boolean both,
      double[] x,
      double[] second,
      double[] out) {
    double residual =
        work == Work.CACHED_PRODUCT ? target : dot(x, p, x, q) + (offsets(x, p, q) - target);
    if (work == Work.VALUE || work == Work.RESIDUALS) {
      return residual;
    }
    double weight = residual;
    double secondWeight = 0;
    double offset = residual;
    if (work == Work.DIFFERENCE) {
      secondWeight = -(dot(second, p, second, q) + (offsets(second, p, q) - target));
      offset += secondWeight;
    } else if (work != Work.GRADIENT) {
      weight = dot(x, p, second, q) + dot(second, p, x, q) + offsets(second, p, q);
      secondWeight = residual;
      offset = weight;
    }
    add(scale * weight, x, scale * secondWeight, second, q, scale * offset, p, out);
    if (both) {
      add(scale * weight, x, scale * secondWeight, second, p, scale * offset, q, out);
    }
    return residual;
  }

  private double dot(double[] a, int p, double[] b, int q) {
    double sum = 0;
    for (int c = 0; c < rank; c++) {
      sum += a[p * rank + c] * b[q * rank + c];
    }
    return sum;
  }

  private double offsets(double[] x, int p, int q) {
    return offsets ? x[firstOffset + p] + x[firstOffset + q] : 0;
  }

  private void add(
      double a,
      double[] x,
      double b,
      double[] second,
      int source,
      double offset,
      int node,
      double[] out) {
    int to = node * rank;
    int from = source * rank;
    if (b == 0) {
      for (int c = 0; c < rank; c++) {
        out[to + c] += a * x[from + c];
      }
    } else {
      for (int c = 0; c < rank; c++) {
        out[to + c] += a * x[from + c] + b * second[from + c];
      }
    }
    if (offsets) {
      out[firstOffset + node] += offset;
    }
  }

  private int index(int node, int c) {
    return c < rank ? node * rank + c : firstOffset + node;
  }

  @Override
  public void factorBlocks(
      int from, int to, double jitter, double shift, double[] x, double[] blocks) {
    double[] q = new double[width];
    q[width - 1] = 1;
    Loops.zero(blocks, from * triangle, to * triangle);
    for (int node = from; node < to; node++) {
      for (int at = graph.starts[node]; at < graph.starts[node + 1]; at++) {
        System.arraycopy(x, graph.others[at] * rank, q, 0, rank);
        addOuterProduct(q, blocks, node * triangle);
      }
      factor(blocks, node * triangle, jitter, shift);
    }
  }

  private void addOuterProduct(double[] q, double[] blocks, int start) {
    int at = start;
    for (int i = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        blocks[at++] += q[i] * q[j];
      }
    }
  }

  /** Leaves the reciprocals of the pivots on the diagonal. */
  private void factor(double[] blocks, int start, double jitter, double shift) {
    for (int i = 0; i < width; i++) {
      int row = start + i * (i + 1) / 2;
      for (int j = 0; j <= i; j++) {
        int other = start + j * (j + 1) / 2;
        double rest = blocks[row + j] / graph.size();
        rest = j == i ? rest * (1 + jitter) + shift : rest;
        for (int k = 0; k < j; k++) {
          rest -= blocks[row + k] * blocks[other + k];
        }
        blocks[row + j] = j < i ? rest * blocks[other + j] : 1 / Math.sqrt(rest > 0 ? rest : 1);
      }
    }
  }

  @Override
  public void solveBlocks(
      boolean lower, boolean upper, int from, int to, double[] blocks, double[] v) {
    double[] t = new double[width];
    for (int node = from; node < to; node++) {
      for (int c = 0; c < width; c++) {
        t[c] = v[index(node, c)];
      }
      if (lower) {
        solveLower(blocks, node * triangle, t);
      }
      if (upper) {
        solveUpper(blocks, node * triangle, t);
      }
      for (int c = 0; c < width; c++) {
        v[index(node, c)] = t[c];
      }
    }
  }

  private void solveLower(double[] blocks, int start, double[] t) {
    int at = start;
    for (int i = 0; i < width; i++) {
      double rest = t[i];
      for (int j = 0; j < i; j++) {
        rest -= blocks[at++] * t[j];
      }
      t[i] = rest * blocks[at++];
    }
  }

  private void solveUpper(double[] blocks, int start, double[] t) {
    int at = start + triangle;
    for (int i = width - 1; i >= 0; i--) {
      double solved = t[i] * blocks[--at];
      t[i] = solved;
      for (int j = i - 1; j >= 0; j--) {
        t[j] -= blocks[--at] * solved;
      }
    }
  }
}
