package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Ratings;

class RatingsFileTest extends FileTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "10,7,4.5\n9,7,3\n10,2,1\n",
        "userId,movieId,rating,timestamp\n10,7,4.5,964982703\n9,7,3,964982704\n10,2,1,964982705\n",
        "10::7::4.5::964982703\n9::7::3::964982704\n10::2::1::964982705\n",
        "10\t7\t4.5\t2024-01-01 10:00\n9\t7\t3\t2024-01-01 11:00\n10\t2\t1\t2024-01-01 12:00\n",
        "10 7 4.5\n9 7 3\n10 2 1\n",
        "Survey\nwer;was;Note\n10;7;4,5\n9;7;3\n10;2;1\n",
        "Time,Rating,Item ID,user_id\n1,4.5,7,10\n2,3,7,9\n3,1,2,10\n",
        ",a,b,c\n0,10,7,4.5\n1,9,7,3\n2,10,2,1\n",
        "1.000e+01 7.000e+00 4.5\n9.000e+00 7.000e+00 3\n10 2.0 1\n",
        "%%MatrixMarket matrix coordinate real general\n20 20 3\n10 7 4.5\n9 7 3\n10 2 1\n"
      })
  void waysOfWritingGiveTheSameRatings(String content) {
    assertUsual(read(content));
  }

  @Test
  void triplesMayBeAnArray() {
    assertUsual(DataFiles.readRatings(file(Fixtures.npy("3, 3", 10, 7, 4.5, 9, 7, 3, 10, 2, 1))));
    assertRefused(
        () -> DataFiles.readRatings(file(Fixtures.npy("1, 3", 0.5, 7, 4))), 0, "whole number");
  }

  @Test
  void theColumnsCanBeGiven() {
    ReadOptions chosen = options.withRatingColumns(List.of("3", "2", "1"));
    assertUsual(DataFiles.readRatings(file("4.5,7,10\n3,7,9\n1,2,10\n"), chosen));
    assertRefused(() -> read("4.5,7,10\n3,7,9\n"), 0, "'4.5'", "--rating-columns");
  }

  @Test
  void idsMayBeTextOrHuge() {
    Ratings ratings =
        read("bob,1000000000000,1\nAnn,5,2\ncy,9007199254740993,3\nbob,9007199254740992,4\n");
    assertEquals(List.of("Ann", "bob", "cy"), ratings.users());
    assertEquals(
        List.of("5", "1000000000000", "9007199254740992", "9007199254740993"), ratings.items());
    assertArrayEquals(new int[] {1, 0, 3, 2}, ratings.itemIndices());
  }

  @Test
  void repeatsAreKeptWithOneWarning() {
    assertEquals(4, read("1,1,1\n1,1,2\n1,1,3\n2,1,1\n").size());
    assertEquals(1, warnings.size());
    assertWarned("2 times");
  }

  @Test
  void onlyPredictingTakesPairs() {
    String pairs = "user,item\n10,7\n9,7\n";
    assertFalse(
        DataFiles.readRatings(file(pairs), options.withLabelUse(LabelUse.OPTIONAL)).hasValues());
    assertRefused(() -> read(pairs), 0, "three columns");
    assertRefused(() -> read("user,item,timestamp\n10,7,964982703\n"), 0, "three columns");
  }

  @Test
  void aFaultIsNamedWithItsLine() {
    String gap = "10,7,4.5\n9,7,3\n8,8,NA\n10,2,1\n";
    assertRefused(() -> read(gap), 3, "column 3", "--missing drop");
    assertUsual(DataFiles.readRatings(file(gap), options.withMissing(Missing.DROP)));
    assertRefused(() -> read("1,1,1\n2,2,2\n3,3,good\n"), 3, "'good'");
    assertRefused(() -> read("1,1,1\n2,2\n3,3,3\n"), 2, "2 cells");
    assertRefused(() -> read("1 1:1\n"), 0, "LIBSVM");
  }

  private Ratings read(String content) {
    return DataFiles.readRatings(file(content), options);
  }

  private static void assertUsual(Ratings ratings) {
    assertEquals(List.of("9", "10"), ratings.users());
    assertEquals(List.of("2", "7"), ratings.items());
    assertArrayEquals(new int[] {1, 0, 1}, ratings.userIndices());
    assertArrayEquals(new int[] {1, 1, 0}, ratings.itemIndices());
    assertArrayEquals(new double[] {4.5, 3, 1}, ratings.values());
  }
}
