package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.memory.MemoryBudget;

/**
 * A left-looking supernodal Cholesky factorisation: Ng and Peyton, "Block sparse Cholesky
 * algorithms on advanced uniprocessor computers".
 *
 * <p>Each column is an array over all of its supernode's rows, so the inner loops run over equal
 * indices, which the compiler vectorises.
 */
final class SparseCholesky implements ShiftedFactor {
  private static final int NONE = -1;

  private final SparseSymmetric matrix;
  private final Supernodes nodes;
  private final Budget budget;
  private final double[][] columns;
  private final double[] sum;
  private final double[] permuted;

  /** Each row's index in the supernode being factored. */
  private final int[] place;

  /** Lists of the finished supernodes that wait to update each later one. */
  private final int[] waiting;

  private final int[] nextWaiting;

  /** The index of each finished supernode's first row that it has not yet updated. */
  private final int[] progress;

  /** Prepares to factor shifts of a matrix; null if a factor is too big or costs over a limit. */
  static @Nullable ShiftedFactor analyse(SparseSymmetric matrix, Budget budget, double mostWork) {
    Supernodes structure =
        Supernodes.of(
            matrix, MinimumDegree.order(matrix, budget), MemoryBudget.heap() / 32, mostWork);
    return structure == null ? null : new SparseCholesky(matrix, structure, budget);
  }

  SparseCholesky(SparseSymmetric matrix, Supernodes nodes, Budget budget) {
    this.matrix = matrix;
    this.nodes = nodes;
    this.budget = budget;
    int n = matrix.dimension();
    columns = new double[n][];
    sum = new double[n];
    permuted = new double[n];
    place = new int[n];
    waiting = new int[nodes.count()];
    nextWaiting = new int[nodes.count()];
    progress = new int[nodes.count()];
  }

  @Override
  public boolean factor(double shift) {
    Arrays.fill(waiting, NONE);
    for (int node = 0; node < nodes.count(); node++) {
      budget.check();
      load(node, shift);
      int source = waiting[node];
      while (source != NONE) {
        int following = nextWaiting[source];
        update(source, nodes.firsts()[node + 1]);
        source = following;
      }
      if (!finish(node)) {
        return false;
      }
    }
    return true;
  }

  /** The loops of a factorisation are vectorised, and those of a product are not. */
  @Override
  public double factorCost() {
    return nodes.work() / 2;
  }

  @Override
  public double solveCost() {
    return 2 * nodes.entries();
  }

  private void load(int node, double shift) {
    int[] rows = nodes.rows()[node];
    for (int i = 0; i < rows.length; i++) {
      place[rows[i]] = i;
    }
    int[] position = nodes.position();
    for (int j = nodes.firsts()[node]; j < nodes.firsts()[node + 1]; j++) {
      // Allocated only now, since a search may weigh the cost and never factor.
      columns[j] = columns[j] == null ? new double[rows.length] : columns[j];
      double[] column = columns[j];
      Arrays.fill(column, 0);
      int original = nodes.order()[j];
      for (int p = matrix.starts[original]; p < matrix.starts[original + 1]; p++) {
        int row = position[matrix.columns[p]];
        if (row >= j && matrix.values[p] != 0) {
          column[place[row]] = matrix.values[p];
        }
      }
      column[place[j]] -= shift;
    }
  }

  /** Applies a finished supernode to the columns before {@code end} that it has rows in. */
  private void update(int source, int end) {
    int[] rows = nodes.rows()[source];
    int i = progress[source];
    for (; i < rows.length && rows[i] < end; i++) {
      subtractColumns(nodes.firsts()[source], nodes.firsts()[source + 1], i, sum);
      scatter(rows, i, columns[rows[i]]);
    }
    await(source, i);
  }

  /** Moves {@code sum} into a column of the open supernode, and leaves zeros. */
  private void scatter(int[] rows, int from, double[] target) {
    double[] source = sum;
    int[] places = place;
    for (int i = from; i < rows.length; i++) {
      target[places[rows[i]]] += source[i];
      source[i] = 0;
    }
  }

  private boolean finish(int node) {
    int first = nodes.firsts()[node];
    int width = nodes.firsts()[node + 1] - first;
    for (int i = 0; i < width; i++) {
      double[] column = columns[first + i];
      subtractColumns(first, first + i, i, column);
      if (!(column[i] > 0)) {
        return false;
      }
      Vectors.scale(1 / Math.sqrt(column[i]), column);
    }
    await(node, width);
    return true;
  }

  private void await(int node, int index) {
    progress[node] = index;
    if (index < nodes.rows()[node].length) {
      int target = nodes.owner()[nodes.rows()[node][index]];
      nextWaiting[node] = waiting[target];
      waiting[target] = node;
    }
  }

  /** From index i on, subtracts each of some columns times its own entry i. */
  private void subtractColumns(int first, int end, int i, double[] target) {
    int k = first;
    for (; k + 4 <= end; k += 4) {
      subtractFour(columns[k], columns[k + 1], columns[k + 2], columns[k + 3], i, target);
    }
    for (; k < end; k++) {
      subtract(columns[k][i], columns[k], i, target);
    }
  }

  private static void subtractFour(
      double[] a, double[] b, double[] c, double[] d, int from, double[] target) {
    double fa = a[from];
    double fb = b[from];
    double fc = c[from];
    double fd = d[from];
    for (int i = from; i < a.length; i++) {
      target[i] -= fa * a[i] + fb * b[i] + (fc * c[i] + fd * d[i]);
    }
  }

  private static void subtract(double factor, double[] column, int from, double[] target) {
    for (int i = from; i < column.length; i++) {
      target[i] -= factor * column[i];
    }
  }

  @Override
  public void solve(double[] x) {
    int[] order = nodes.order();
    for (int j = 0; j < x.length; j++) {
      permuted[j] = x[order[j]];
    }
    for (int j = 0; j < x.length; j++) {
      forward(j);
    }
    for (int j = x.length - 1; j >= 0; j--) {
      x[order[j]] = backward(j);
    }
  }

  private void forward(int j) {
    int node = nodes.owner()[j];
    int[] rows = nodes.rows()[node];
    double[] column = columns[j];
    double[] y = permuted;
    int own = j - nodes.firsts()[node];
    double solved = y[j] / column[own];
    y[j] = solved;
    for (int i = own + 1; i < rows.length; i++) {
      y[rows[i]] -= solved * column[i];
    }
  }

  private double backward(int j) {
    int node = nodes.owner()[j];
    int[] rows = nodes.rows()[node];
    double[] column = columns[j];
    double[] y = permuted;
    int own = j - nodes.firsts()[node];
    double rest = y[j];
    for (int i = own + 1; i < rows.length; i++) {
      rest -= column[i] * y[rows[i]];
    }
    y[j] = rest / column[own];
    return y[j];
  }
}
