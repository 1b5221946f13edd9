package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a Cholesky factor has entries. A supernode is a run of columns with the same rows below it.
 *
 * @param order the matrix's row for each row of the factor
 * @param position the inverse of {@code order}
 * @param firsts each supernode's first column, and then the dimension
 * @param owner each column's supernode
 * @param rows each supernode's rows in ascending order, beginning with its own columns
 * @param entries the factor's number of entries
 * @param work the multiply-adds of a factorisation
 */
record Supernodes(
    int[] order,
    int[] position,
    int[] firsts,
    int[] owner,
    int[][] rows,
    double entries,
    double work) {
  private static final int NONE = -1;

  /** Wider runs are split, so that the columns of one stay in the cache. */
  private static final int WIDEST = 48;

  /** The structure for an order, or null if the factor has too many entries or costs too much. */
  static @Nullable Supernodes of(
      SparseSymmetric matrix, int[] order, long mostEntries, double mostWork) {
    int n = order.length;
    int[] position = new int[n];
    for (int k = 0; k < n; k++) {
      position[order[k]] = k;
    }
    Builder builder = new Builder(matrix, order, position);
    double entries = 0;
    double work = 0;
    for (int j = 0; j < n; j++) {
      double height = builder.addColumn(j);
      entries += height;
      work += height * height / 2;
      if (entries > mostEntries || work > mostWork) {
        return null;
      }
    }
    return builder.build(entries, work);
  }

  /** The number of supernodes. */
  int count() {
    return rows.length;
  }

  /**
   * A column's rows are its own in the matrix and those of its children in the elimination tree.
   */
  private static final class Builder {
    private final SparseSymmetric matrix;
    private final int[] order;
    private final int[] position;
    private final int[] firsts;
    private final int[] owner;
    private final int[][] rows;
    private final int[] firstChild;
    private final int[] sibling;

    /** For each row, one more than the last supernode that holds it. */
    private final int[] holder;

    private final int[] gathered;
    private int count;
    private int size;

    Builder(SparseSymmetric matrix, int[] order, int[] position) {
      this.matrix = matrix;
      this.order = order;
      this.position = position;
      int n = order.length;
      firsts = new int[n + 1];
      owner = new int[n];
      rows = new int[n][];
      firstChild = new int[n];
      sibling = new int[n];
      holder = new int[n];
      gathered = new int[n];
      Arrays.fill(firstChild, NONE);
    }

    /** Returns the column's number of entries. */
    int addColumn(int j) {
      boolean joins = count > 0 && j - firsts[count - 1] < WIDEST && holder[j] == count;
      if (!joins || gatherNewRows(j) > 0) {
        close(j);
        firsts[count++] = j;
        gatherNewRows(j);
        rows[count - 1] = Arrays.copyOf(gathered, size);
        Arrays.sort(rows[count - 1]);
      }
      owner[j] = count - 1;
      return rows[count - 1].length - (j - firsts[count - 1]);
    }

    /** Ends the open supernode before column j, and makes it a child of its first row below. */
    private void close(int j) {
      if (count > 0 && rows[count - 1].length > j - firsts[count - 1]) {
        int parent = rows[count - 1][j - firsts[count - 1]];
        sibling[count - 1] = firstChild[parent];
        firstChild[parent] = count - 1;
      }
    }

    /** Gathers the rows of column j that the open supernode lacks, and returns their number. */
    private int gatherNewRows(int j) {
      size = 0;
      gather(j, j);
      for (int p = matrix.starts[order[j]]; p < matrix.starts[order[j] + 1]; p++) {
        if (matrix.values[p] != 0) {
          gather(position[matrix.columns[p]], j);
        }
      }
      for (int child = firstChild[j]; child != NONE; child = sibling[child]) {
        for (int row : rows[child]) {
          gather(row, j);
        }
      }
      return size;
    }

    private void gather(int row, int column) {
      if (row >= column && holder[row] != count) {
        holder[row] = count;
        gathered[size++] = row;
      }
    }

    Supernodes build(double entries, double work) {
      firsts[count] = order.length;
      return new Supernodes(
          order, position, firsts, owner, Arrays.copyOf(rows, count), entries, work);
    }
  }
}
