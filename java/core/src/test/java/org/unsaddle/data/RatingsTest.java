package org.unsaddle.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

class RatingsTest {
  private static final long[] USERS = {10, -3, Long.MAX_VALUE, -20, 0, 10};
  private static final long[] ITEMS = new long[6];

  @Test
  void integerIdsAscendByValue() {
    Ratings ratings = Ratings.of(USERS, ITEMS, new double[6]);
    assertEquals(List.of("-20", "-3", "0", "10", "9223372036854775807"), ratings.users());
    assertArrayEquals(new int[] {3, 1, 4, 0, 2, 3}, ratings.userIndices());
    assertEquals(3, ratings.userIndex("010"));
    assertEquals(-1, ratings.userIndex("11"));
    assertEquals(-1, ratings.userIndex("ann"));
    assertEquals(1, ratings.repeats());
    assertNotEquals(ratings.fingerprint(), Ratings.of(ITEMS, USERS, new double[6]).fingerprint());
  }

  @Test
  void amongTextIdsNumbersAreText() {
    Ratings ratings = Ratings.of(List.of("7", "007", "x"), List.of("a", "A", "a"), new double[3]);
    assertEquals(List.of("007", "7", "x"), ratings.users());
    assertEquals(List.of("A", "a"), ratings.items());
  }

  @Test
  void badTriplesAreRefused() {
    long[] one = {1};
    assertThrows(IllegalArgumentException.class, () -> Ratings.of(USERS, ITEMS, new double[5]));
    assertThrows(
        IllegalArgumentException.class, () -> Ratings.of(one, one, new double[] {Double.NaN}));
    assertThrows(IllegalArgumentException.class, Ratings.builder()::build);
  }
}
