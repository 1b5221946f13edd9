package org.unsaddle.problem.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Samples for a disk, against a model of one: pages of 64 terms, of which 4,096 are cached. */
class RunSamplerTest {
  private static final int RUN = 64;
  private static final int TERMS = 4_000_000;
  private static final int BATCH = 500;

  private static int pagesRead(int[] terms) {
    Set<Integer> cache = new LinkedHashSet<>();
    int reads = 0;
    for (int term : terms) {
      reads += cache.remove(term / RUN) ? 0 : 1;
      cache.add(term / RUN);
      if (cache.size() > 4096) {
        cache.remove(cache.iterator().next());
      }
    }
    return reads;
  }

  private static int[] draw(Batch batch, int batches) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, batches)
        .flatMap(k -> Arrays.stream(batch.draw(random, BATCH).indices(), 0, BATCH))
        .toArray();
  }

  @Test
  void batchesReadFewPagesAndStillMixASortedFile() {
    int[] drawn = draw(new Batch(TERMS, RUN), 600);
    assertTrue(pagesRead(draw(new Batch(TERMS), 600)) > 0.9 * drawn.length);
    assertTrue(pagesRead(drawn) < 3 * drawn.length / RUN);
    for (int from = 0; from < drawn.length; from += BATCH) {
      double mean = Arrays.stream(drawn, from, from + BATCH).average().orElseThrow() / TERMS;
      assertEquals(0.5, mean, 0.07);
    }
  }

  @Test
  void everyTermIsEquallyLikelyUpToTheEnds() {
    int[] counts = new int[BATCH + 1];
    Arrays.stream(draw(new Batch(counts.length, RUN), 4000)).forEach(term -> counts[term]++);
    Arrays.stream(counts).forEach(count -> assertEquals(4000, count, 300));
  }

  @Test
  void anEpochHasEachTermOnceAndReadsEachPageAboutOnce() {
    int[] order = new int[500_003];
    RunSampler.shuffle(order, RUN, new SplittableRandom(2));
    assertTrue(pagesRead(order) < 1.01 * order.length / RUN);
    double last = Arrays.stream(order, order.length - BATCH, order.length).average().orElseThrow();
    assertEquals(0.5, last / order.length, 0.07);
    Arrays.sort(order);
    assertArrayEquals(IntStream.range(0, order.length).toArray(), order);
  }
}
