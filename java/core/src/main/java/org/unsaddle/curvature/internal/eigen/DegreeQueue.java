package org.unsaddle.curvature.internal.eigen;

import java.util.Arrays;

/** Variables in doubly linked lists, one list for each degree. */
final class DegreeQueue {
  private static final int NONE = -1;

  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private int least;

  DegreeQueue(int variables) {
    heads = new int[variables + 1];
    next = new int[variables];
    previous = new int[variables];
    Arrays.fill(heads, NONE);
  }

  void add(int variable, int degree) {
    next[variable] = heads[degree];
    previous[variable] = NONE;
    if (heads[degree] != NONE) {
      previous[heads[degree]] = variable;
    }
    heads[degree] = variable;
    least = Math.min(least, degree);
  }

  void remove(int variable, int degree) {
    if (previous[variable] == NONE) {
      heads[degree] = next[variable];
    } else {
      next[previous[variable]] = next[variable];
    }
    if (next[variable] != NONE) {
      previous[next[variable]] = previous[variable];
    }
  }

  /** A variable of least degree; there must be one. */
  int lowest() {
    while (heads[least] == NONE) {
      least++;
    }
    return heads[least];
  }
}
