package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;

/**
 * An elimination order that keeps a Cholesky factor sparse: Amestoy, Davis and Duff, "An
 * approximate minimum degree ordering algorithm".
 *
 * <p>An eliminated variable becomes an element, which stands for the clique of its neighbours.
 * Variables with the same neighbours merge into one of greater weight. Dense rows go last.
 *
 * <p>No library is used: CSparseJ gives the same fill more slowly and dates from 2012, ojAlgo's
 * ordering is several times slower, and neither can be stopped by a budget.
 */
final class MinimumDegree {
  private static final int NONE = -1;

  private final int n;

  /** For each variable, its neighbouring elements and then its neighbouring variables. */
  private final int[][] neighbours;

  private final int[] elementCount;
  private final int[] neighbourCount;

  /** For each element its variables; for a variable, and once absorbed, empty. */
  private final int[][] members;

  private final int[] elementWeight;

  /** The variables that each stands for: 0 once merged, eliminated or set aside. */
  private final int[] weight;

  private final int[] degree;
  private final DegreeQueue queue;
  private final int[] nextMerged;
  private final int[] lastMerged;

  /** For each element near the pivot, the weight of its variables outside the new element. */
  private final int[] outside;

  private final int[] stamp;
  private final int[] hash;
  private final int[] hashHead;
  private final int[] hashNext;
  private final int[] scratch;
  private final int[] absorbed = new int[0];
  private int tag;
  private int remaining;

  private MinimumDegree(int n) {
    this.n = n;
    neighbours = new int[n][];
    members = new int[n][];
    elementCount = new int[n];
    neighbourCount = new int[n];
    elementWeight = new int[n];
    weight = new int[n];
    degree = new int[n];
    queue = new DegreeQueue(n);
    nextMerged = new int[n];
    lastMerged = new int[n];
    outside = new int[n];
    stamp = new int[n];
    hash = new int[n];
    hashHead = new int[n];
    hashNext = new int[n];
    scratch = new int[n];
    Arrays.fill(members, absorbed);
    Arrays.fill(nextMerged, NONE);
    Arrays.fill(hashHead, NONE);
  }

  /** Returns the rows in the order in which to eliminate them. */
  static int[] order(SparseSymmetric matrix, Budget budget) {
    MinimumDegree graph = new MinimumDegree(matrix.dimension());
    int[] order = new int[graph.n];
    int last = order.length;
    double dense = 16 + 10 * Math.sqrt(graph.n);
    for (int i = 0; i < order.length; i++) {
      if (matrix.starts[i + 1] - matrix.starts[i] > dense) {
        order[--last] = i;
      } else {
        graph.add(matrix, i);
      }
    }
    int done = 0;
    while (done < last) {
      budget.check();
      int pivot = graph.queue.lowest();
      graph.eliminate(pivot);
      for (int i = pivot; i != NONE; i = graph.nextMerged[i]) {
        order[done++] = i;
      }
    }
    return order;
  }

  private void add(SparseSymmetric matrix, int i) {
    int[] list = new int[matrix.starts[i + 1] - matrix.starts[i]];
    int count = 0;
    for (int p = matrix.starts[i]; p < matrix.starts[i + 1]; p++) {
      if (matrix.columns[p] != i && matrix.values[p] != 0) {
        list[count++] = matrix.columns[p];
      }
    }
    neighbours[i] = list;
    neighbourCount[i] = count;
    weight[i] = 1;
    lastMerged[i] = i;
    degree[i] = count;
    queue.add(i, count);
    remaining++;
  }

  private void eliminate(int pivot) {
    queue.remove(pivot, degree[pivot]);
    remaining -= weight[pivot];
    weight[pivot] = 0;
    int[] clique = formElement(pivot);
    for (int i : clique) {
      queue.remove(i, degree[i]);
      weighElements(i);
    }
    for (int i : clique) {
      prune(i, pivot);
    }
    for (int i : clique) {
      mergeEquals(hash[i]);
    }
    for (int i : clique) {
      if (weight[i] > 0) {
        degree[i] = Math.min(degree[i] + elementWeight[pivot], remaining) - weight[i];
        queue.add(i, degree[i]);
      }
    }
  }

  /** Makes the pivot an element that absorbs its neighbouring elements; stamps its variables. */
  private int[] formElement(int pivot) {
    tag++;
    int[] list = neighbours[pivot];
    int size = gather(pivot, list, elementCount[pivot], neighbourCount[pivot], 0);
    for (int p = 0; p < elementCount[pivot]; p++) {
      size = gather(pivot, members[list[p]], 0, members[list[p]].length, size);
      members[list[p]] = absorbed;
    }
    members[pivot] = Arrays.copyOf(scratch, size);
    return members[pivot];
  }

  private int gather(int pivot, int[] variables, int from, int to, int size) {
    int end = size;
    for (int p = from; p < to; p++) {
      int i = variables[p];
      if (weight[i] > 0 && stamp[i] != tag) {
        stamp[i] = tag;
        elementWeight[pivot] += weight[i];
        scratch[end++] = i;
      }
    }
    return end;
  }

  private void weighElements(int i) {
    int[] list = neighbours[i];
    for (int p = 0; p < elementCount[i]; p++) {
      int element = list[p];
      outside[element] =
          (stamp[element] == tag ? outside[element] : elementWeight[element]) - weight[i];
      stamp[element] = tag;
    }
  }

  /** Drops what the new element covers, and bounds the degree outside it. */
  private void prune(int i, int pivot) {
    int[] list = neighbours[i];
    int kept = 0;
    long reach = 0;
    int sum = 0;
    for (int p = 0; p < elementCount[i]; p++) {
      int element = list[p];
      if (outside[element] == 0) {
        members[element] = absorbed;
      } else if (members[element] != absorbed) {
        reach += outside[element];
        sum += element;
        list[kept++] = element;
      }
    }
    int elements = kept;
    for (int p = elementCount[i]; p < neighbourCount[i]; p++) {
      int j = list[p];
      if (weight[j] > 0 && stamp[j] != tag) {
        reach += weight[j];
        sum += j;
        list[kept++] = j;
      }
    }
    // The pivot, or an element that it absorbed, has left the list, so there is room.
    list[kept] = list[elements];
    list[elements] = pivot;
    elementCount[i] = elements + 1;
    neighbourCount[i] = kept + 1;
    degree[i] = (int) Math.min(degree[i], reach);
    hash[i] = (sum & Integer.MAX_VALUE) % n;
    hashNext[i] = hashHead[hash[i]];
    hashHead[hash[i]] = i;
  }

  private void mergeEquals(int bucket) {
    for (int i = hashHead[bucket]; i != NONE && hashNext[i] != NONE; i = hashNext[i]) {
      if (weight[i] > 0) {
        tag++;
        for (int p = 0; p < neighbourCount[i]; p++) {
          stamp[neighbours[i][p]] = tag;
        }
        for (int j = hashNext[i]; j != NONE; j = hashNext[j]) {
          if (weight[j] > 0 && neighbourCount[j] == neighbourCount[i] && isAllStamped(j)) {
            weight[i] += weight[j];
            weight[j] = 0;
            nextMerged[lastMerged[i]] = j;
            lastMerged[i] = lastMerged[j];
          }
        }
      }
    }
    hashHead[bucket] = NONE;
  }

  private boolean isAllStamped(int j) {
    for (int p = 0; p < neighbourCount[j]; p++) {
      if (stamp[neighbours[j][p]] != tag) {
        return false;
      }
    }
    return true;
  }
}
