package org.unsaddle.problem.internal;

import java.util.random.RandomGenerator;

/**
 * Samples that suit a disk, where a run of neighbouring terms costs as much to read as one. Terms
 * are drawn from a pool of many runs, which stay in the file cache, and a run is replaced once it
 * has given as many terms as it has. So each term drawn is uniform and costs one term's reading,
 * and a batch still mixes all parts of a sorted file.
 */
public final class RunSampler {
  /** The runs in the pool. */
  static final int RUNS = 1 << 10;

  private final int terms;
  private final int length;
  private final long seed;
  private long drawn;

  RunSampler(int terms, int length, long seed) {
    this.terms = terms;
    this.length = length;
    this.seed = seed;
  }

  /** The next term, given a uniform number below {@link #poolSize}. */
  int next(int place) {
    int slot = place / length;
    // The slots are renewed in turn, so the disk works steadily.
    long renewals = (drawn++ / length + slot) / RUNS;
    long start = SplitMix.below(seed, renewals * RUNS + slot, terms);
    return (int) ((start + place % length) % terms);
  }

  int poolSize() {
    return RUNS * length;
  }

  /**
   * Shuffles the order of an epoch over all the terms. With runs of more than one term, it shuffles
   * the runs, and then the terms of each poolful.
   */
  public static void shuffle(int[] order, int length, RandomGenerator random) {
    if (length == 1) {
      shuffle(order, 0, order.length, random);
      return;
    }
    int[] runs = new int[(order.length - 1) / length + 1];
    for (int run = 0; run < runs.length; run++) {
      runs[run] = run * length;
    }
    shuffle(runs, 0, runs.length, random);
    int filled = 0;
    for (int first : runs) {
      for (int k = 0; k < Math.min(length, order.length - first); k++) {
        order[filled++] = first + k;
      }
    }
    // Equal pools, as a small last one would end the epoch on a few runs.
    long pools = (runs.length - 1) / RUNS + 1;
    for (long pool = 0; pool < pools; pool++) {
      shuffle(order, (int) (pool * filled / pools), (int) ((pool + 1) * filled / pools), random);
    }
  }

  private static void shuffle(int[] order, int from, int to, RandomGenerator random) {
    for (int i = to - 1; i > from; i--) {
      int other = from + random.nextInt(i - from + 1);
      int index = order[i];
      order[i] = order[other];
      order[other] = index;
    }
  }
}
