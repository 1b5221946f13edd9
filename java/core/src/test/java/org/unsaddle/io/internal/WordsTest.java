package org.unsaddle.io.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import org.junit.jupiter.api.Test;

class WordsTest {
  @Test
  void thousandsAreMarkedAsTheJdkMarksThem() {
    for (int shift = 0; shift < Long.SIZE; shift++) {
      for (long number : new long[] {Long.MAX_VALUE >> shift, Long.MIN_VALUE >> shift}) {
        assertEquals(String.format(Locale.ROOT, "%,d", number), Words.number(number));
      }
    }
  }
}
