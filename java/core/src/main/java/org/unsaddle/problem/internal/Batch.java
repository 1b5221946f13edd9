package org.unsaddle.problem.internal;

import java.util.random.RandomGenerator;

/**
 * The terms that an evaluation averages over: all of them, or a sample drawn with replacement.
 *
 * <p>A batch is redrawn in place, so inner loops allocate nothing. A sample is fully described by
 * its seed and size; indices are worked out only for oracles that ask for them.
 */
public final class Batch {
  /** Every term. It cannot be redrawn, and a stream does not accept it. */
  public static final Batch ALL = new Batch(0);

  /** The number of terms of a stream. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private final long terms;
  private boolean all = true;
  private long size;
  private long seed;
  private int[] indices = new int[0];
  private boolean indexed;

  /** A batch over {@code terms} terms, holding all of them until it is drawn. */
  public Batch(long terms) {
    this.terms = terms;
    this.size = terms;
  }

  /** Draws {@code wanted} terms afresh, or takes all if there are no more. Returns this batch. */
  public Batch draw(RandomGenerator random, long wanted) {
    requireRedrawable();
    size = Math.min(Math.max(1, wanted), terms);
    all = size == terms;
    seed = random.nextLong();
    indexed = false;
    return this;
  }

  /** Takes {@code count} given indices, as for a shuffled epoch. Returns this batch. */
  public Batch set(int[] source, int from, int count) {
    requireRedrawable();
    size = count;
    all = false;
    reserve();
    System.arraycopy(source, from, indices, 0, count);
    indexed = true;
    return this;
  }

  /** Whether this is the whole sum. */
  public boolean isAll() {
    return all;
  }

  /** The number of terms, given the problem's {@code total}. */
  public long sizeOf(long total) {
    return all ? total : size;
  }

  /** The size of a sample of a finite sum; not for {@link #isAll() all}. */
  public int count() {
    return Math.toIntExact(size);
  }

  /** What a drawn sample follows from, for oracles that draw their own terms. */
  public long seed() {
    return seed;
  }

  /** The indices of a sample in the first {@link #count()} entries, to be read only. */
  public int[] indices() {
    if (all) {
      throw new IllegalStateException("the full batch has no index list");
    }
    if (!indexed) {
      reserve();
      for (int i = 0; i < size; i++) {
        indices[i] = uniform(i, terms);
      }
      indexed = true;
    }
    return indices;
  }

  /** The k-th of the numbers below {@code bound} that follow from a drawn sample's seed. */
  public int uniform(long k, long bound) {
    return (int) Math.multiplyHigh(mix(seed + k * GOLDEN_GAMMA) >>> 1, 2 * bound);
  }

  private void reserve() {
    if (indices.length < size) {
      indices = new int[count()];
    }
  }

  private void requireRedrawable() {
    if (terms == 0) {
      throw new IllegalStateException("Batch.ALL is shared and cannot be redrawn");
    }
  }

  /** The output function of SplitMix64, used as a counter-based generator. */
  private static long mix(long counter) {
    long z = (counter ^ (counter >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
