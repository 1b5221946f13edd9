package org.unsaddle.solver.internal.metric;

import java.util.Arrays;
import org.unsaddle.problem.internal.Batch;

/**
 * Importance sampling by strata. The terms are grouped by the size of their curvature, and a sample
 * takes more than its share from the heavy groups. Each group is drawn uniformly and weighted by
 * its true share, so the mean is unbiased and the problem's kernels need no weights.
 */
final class Strata {
  private static final int GROUPS = 3;

  /** The curvatures that part the groups, as multiples of the mean. */
  private static final double HEAVY = 4;

  private static final double LIGHT = 0.5;

  /** Curvatures change as the point moves, so each term counts as having this much more. */
  private static final double DEFENCE = 0.2;

  private final int[] members;
  private final int[] starts = new int[GROUPS + 1];
  private final double[] sampleShares = new double[GROUPS];
  private final Batch part;
  private int[] drawn = {};

  Strata(int terms) {
    members = new int[terms];
    part = new Batch(terms);
  }

  /** Groups the terms. Returns false if their curvatures are all zero, or not finite. */
  boolean group(double[] curvatures) {
    double mean = 0;
    for (int i = 0; i < members.length; i++) {
      mean += Math.abs(curvatures[i]);
    }
    mean /= members.length;
    if (!(mean >= Double.MIN_NORMAL && Double.isFinite(mean))) {
      return false;
    }
    Arrays.fill(starts, 0);
    Arrays.fill(sampleShares, 0);
    for (int i = 0; i < members.length; i++) {
      int group = groupOf(curvatures[i], mean);
      starts[group + 1]++;
      sampleShares[group] += Math.abs(curvatures[i]);
    }
    for (int group = 0; group < count(); group++) {
      double counted = sampleShares[group] / mean + DEFENCE * starts[group + 1];
      sampleShares[group] = counted / ((1 + DEFENCE) * members.length);
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    for (int i = 0; i < members.length; i++) {
      members[next[groupOf(curvatures[i], mean)]++] = i;
    }
    return true;
  }

  int count() {
    return GROUPS;
  }

  /** The share of all terms that is in a group. */
  double weight(int group) {
    return (double) (starts[group + 1] - starts[group]) / members.length;
  }

  /** What a group that is not empty gives to {@code sample}; valid until the next call. */
  Batch part(Batch sample, int group) {
    int available = starts[group + 1] - starts[group];
    int size = (int) Math.max(1, Math.round(sampleShares[group] * sample.count()));
    if (size >= available) {
      return part.set(members, starts[group], available);
    }
    if (drawn.length < size) {
      drawn = new int[sample.count()];
    }
    for (int k = 0; k < size; k++) {
      drawn[k] = members[starts[group] + sample.uniform((long) k * count() + group, available)];
    }
    return part.set(drawn, 0, size);
  }

  private static int groupOf(double curvature, double mean) {
    double size = Math.abs(curvature);
    return (size < HEAVY * mean ? 1 : 0) + (size < LIGHT * mean ? 1 : 0);
  }
}
