package org.unsaddle.linalg.internal.dense;

import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/**
 * Matrix products in a form that HotSpot vectorises, which netlib's are not: each row of a block is
 * copied to an array of its own, so that the inner loop's arrays share one index.
 */
final class JavaProducts {
  private static final int HEIGHT = 96;
  private static final int WIDTH = 416;
  private static final int DEPTH = 64;

  private static final BlockingQueue<JavaProducts> IDLE =
      new ArrayBlockingQueue<>(Runtime.getRuntime().availableProcessors());

  private final double[][] left = new double[HEIGHT][DEPTH];
  private final double[][] right = new double[DEPTH][WIDTH];
  private final double[][] sums = new double[HEIGHT][WIDTH];

  private JavaProducts() {}

  /** Returns whether a result's rows are long and many enough to repay the copies. */
  static boolean suits(MatrixView c) {
    return c.columns() >= 48 && c.rows() >= 8;
  }

  /** Sets c to alpha op(a) op(b) + beta c, or with {@code lower} only its lower triangle. */
  static void multiply(
      double alpha,
      MatrixView a,
      boolean transposeA,
      MatrixView b,
      boolean transposeB,
      double beta,
      MatrixView c,
      boolean lower) {
    JavaProducts idle = IDLE.poll();
    JavaProducts work = idle == null ? new JavaProducts() : idle;
    int depth = transposeA ? a.rows() : a.columns();
    for (int top = 0; top < c.rows(); top += HEIGHT) {
      int height = Math.min(HEIGHT, c.rows() - top);
      int end = lower ? top + height : c.columns();
      for (int first = 0; first < end; first += WIDTH) {
        int width = Math.min(WIDTH, end - first);
        // Row i of the block has at most this many entries, plus i.
        int reach = lower ? top + 1 - first : width;
        for (int i = 0; i < height; i++) {
          Arrays.fill(work.sums[i], 0, width, 0);
        }
        for (int done = 0; done < depth; done += DEPTH) {
          int steps = Math.min(DEPTH, depth - done);
          pack(a, transposeA, top, done, height, steps, work.left);
          pack(b, transposeB, done, first, steps, width, work.right);
          work.accumulate(height, width, reach, steps);
        }
        work.store(alpha, beta, c.block(top, first, height, width), reach);
      }
    }
    IDLE.offer(work);
  }

  /** Copies a block of op(m), whose corner is (top, first). */
  private static void pack(
      MatrixView m, boolean transpose, int top, int first, int height, int width, double[][] into) {
    double[] entries = m.array();
    int stride = m.stride();
    for (int i = 0; i < height; i++) {
      if (transpose) {
        copyStrided(entries, m.offset() + first * stride + top + i, stride, into[i], width);
      } else {
        System.arraycopy(entries, m.offset() + (top + i) * stride + first, into[i], 0, width);
      }
    }
  }

  private static void copyStrided(double[] from, int start, int stride, double[] into, int count) {
    for (int j = 0; j < count; j++) {
      into[j] = from[start + j * stride];
    }
  }

  private void accumulate(int height, int width, int reach, int steps) {
    int p = 0;
    for (; p + 4 <= steps; p += 4) {
      for (int i = 0; i < height; i++) {
        addFour(left[i], p, sums[i], Math.min(width, reach + i));
      }
    }
    for (; p < steps; p++) {
      for (int i = 0; i < height; i++) {
        Loops.axpy(left[i][p], right[p], sums[i], Math.min(width, reach + i));
      }
    }
  }

  /** With more than four rows the loop grows too large for HotSpot to unroll. */
  private void addFour(double[] factors, int p, double[] sum, int count) {
    double a0 = factors[p];
    double a1 = factors[p + 1];
    double a2 = factors[p + 2];
    double a3 = factors[p + 3];
    double[] b0 = right[p];
    double[] b1 = right[p + 1];
    double[] b2 = right[p + 2];
    double[] b3 = right[p + 3];
    for (int j = 0; j < count; j++) {
      sum[j] += (a0 * b0[j] + a1 * b1[j]) + (a2 * b2[j] + a3 * b3[j]);
    }
  }

  private void store(double alpha, double beta, MatrixView c, int reach) {
    double[] entries = c.array();
    for (int i = 0; i < c.rows(); i++) {
      double[] sum = sums[i];
      int start = c.offset() + i * c.stride();
      int count = Math.min(c.columns(), reach + i);
      for (int j = 0; j < count; j++) {
        entries[start + j] = alpha * sum[j] + (beta == 0 ? 0 : beta * entries[start + j]);
      }
    }
  }
}
