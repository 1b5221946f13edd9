package org.unsaddle.problem.internal;

/** The output function of SplitMix64, used as a counter-based generator. */
final class SplitMix {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private SplitMix() {}

  /** The k-th of the numbers below {@code bound} that follow from a seed. */
  static int below(long seed, long k, long bound) {
    long z = seed + k * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return (int) Math.multiplyHigh((z ^ (z >>> 31)) >>> 1, 2 * bound);
  }
}
