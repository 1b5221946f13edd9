package org.unsaddle.problem.internal;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;

/**
 * The terms that an evaluation averages over: all of them, or a sample drawn with replacement.
 *
 * <p>A batch is redrawn in place, so inner loops allocate nothing. A sample is fully described by
 * its seed and size, unless it is {@linkplain RunSampler drawn for a disk}; indices are worked out
 * only for oracles that ask for them.
 */
public final class Batch {
  /** Every term. It cannot be redrawn, and a stream does not accept it. */
  public static final Batch ALL = new Batch(0);

  /** The number of terms of a stream. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private final long terms;
  private final int runLength;
  private @Nullable RunSampler runs;
  private boolean all = true;
  private long size;
  private long seed;
  private int[] indices = new int[0];
  private boolean indexed;

  /** A batch over {@code terms} terms, holding all of them until it is drawn. */
  public Batch(long terms) {
    this(terms, 1);
  }

  /** The same, drawn in a way that suits where the engine's rows lie. */
  public Batch(long terms, Engine engine) {
    this(terms, engine.files().runLength());
  }

  Batch(long terms, int runLength) {
    this.terms = terms;
    this.size = terms;
    this.runLength = runLength;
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
      if (runs == null && runLength > 1) {
        runs = new RunSampler((int) terms, runLength, ~seed);
      }
      RunSampler pool = runs;
      for (int i = 0; i < size; i++) {
        indices[i] = pool == null ? uniform(i, terms) : pool.next(uniform(i, pool.poolSize()));
      }
      indexed = true;
    }
    return indices;
  }

  /** The k-th of the numbers below {@code bound} that follow from a drawn sample's seed. */
  public int uniform(long k, long bound) {
    return SplitMix.below(seed, k, bound);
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
}
