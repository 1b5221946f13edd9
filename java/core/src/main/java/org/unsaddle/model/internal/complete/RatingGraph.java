package org.unsaddle.model.internal.complete;

import java.util.Arrays;
import java.util.Objects;

/**
 * Observed entries of a matrix as a graph. The nodes are the users and then the items, and each
 * lists its ratings, so a pass writes every output from one place. Immutable.
 */
public final class RatingGraph {
  private static final int MAX_RATINGS = (1 << 30) - 16;

  final int users;
  final int nodes;

  /** The user's node and the item's of each rating, side by side. */
  final int[] ends;

  final double[] targets;

  /** Where each node's ratings start in the next two arrays. */
  final int[] starts;

  final int[] others;
  final double[] nodeTargets;

  /** Takes the user, item and target of each rating. The targets are not copied. */
  public RatingGraph(int users, int items, int[] userOf, int[] itemOf, double[] targets) {
    int count = targets.length;
    if (count == 0 || count > MAX_RATINGS) {
      throw new IllegalArgumentException(
          "Cannot hold " + count + " ratings; there must be from 1 to " + MAX_RATINGS + ".");
    }
    this.targets = targets;
    this.users = users;
    nodes = Math.addExact(users, items);
    ends = new int[2 * count];
    starts = new int[nodes + 1];
    others = new int[2 * count];
    nodeTargets = new double[2 * count];
    for (int k = 0; k < count; k++) {
      count(k, Objects.checkIndex(userOf[k], users), users + Objects.checkIndex(itemOf[k], items));
    }
    for (int node = 0; node < nodes; node++) {
      starts[node + 1] += starts[node];
    }
    int[] next = starts.clone();
    for (int k = 0; k < count; k++) {
      place(k, next);
    }
  }

  // The loop bodies are methods, which a fresh JVM compiles far sooner than a running loop.
  private void count(int rating, int user, int item) {
    ends[2 * rating] = user;
    ends[2 * rating + 1] = item;
    starts[user + 1]++;
    starts[item + 1]++;
  }

  private void place(int rating, int[] next) {
    int user = ends[2 * rating];
    int item = ends[2 * rating + 1];
    others[next[user]] = item;
    others[next[item]] = user;
    nodeTargets[next[user]++] = targets[rating];
    nodeTargets[next[item]++] = targets[rating];
  }

  /** Returns the number of users and items. */
  public int nodes() {
    return nodes;
  }

  /** Returns the number of ratings. */
  public int size() {
    return targets.length;
  }

  /**
   * Cuts the nodes, at multiples of {@code unit}, into stretches of about {@code work} ratings,
   * with each node counted as {@code nodeWork} more.
   */
  int[] cut(long work, int nodeWork, int unit) {
    int[] edges = new int[nodes / unit + 2];
    int count = 1;
    for (int node = unit; node < nodes; node += unit) {
      int last = edges[count - 1];
      if (starts[node] - starts[last] + (long) nodeWork * (node - last) >= work) {
        edges[count++] = node;
      }
    }
    edges[count] = nodes;
    return Arrays.copyOf(edges, count + 1);
  }
}
