package org.unsaddle.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LabelsTest {
  @Test
  void numbersAreOneClassHoweverTheyAreSpelt() {
    Labels labels = Labels.of(List.of("+1", "10", "-0", "1.0", "0", "2"));
    assertEquals(List.of("-0", "+1", "2", "10"), labels.classes());
    assertArrayEquals(new int[] {1, 3, 0, 1, 0, 2}, labels.classIndices());
    assertEquals(1, labels.classOf("1e0"));
    assertEquals(-1, labels.classOf("3"));
    assertEquals(-1, labels.classOf("one"));
    assertEquals(Labels.of(new int[] {1, 10, 0, 1, 0, 2}).fingerprint(), labels.fingerprint());
    assertNotEquals(Labels.of(new int[] {10, 1, 0, 1, 0, 2}).fingerprint(), labels.fingerprint());
  }

  @Test
  void classesAscendWhetherFewOrMany() {
    for (int classes : new int[] {1, 2, 255, 256, 257, 1000}) {
      int[] ranks = IntStream.range(0, 3 * classes).map(i -> i * 7919 % classes).toArray();
      Labels labels = Labels.of(IntStream.of(ranks).mapToDouble(rank -> rank / 4.0 - 9).toArray());
      assertEquals(classes, labels.classes().size());
      assertArrayEquals(ranks, labels.classIndices());
    }
  }

  @Test
  void oneWordMakesThemAllText() {
    Labels labels = Labels.of(List.of("7", "Yes", "no", "7"));
    assertEquals(List.of("7", "no", "Yes"), labels.classes());
    assertArrayEquals(new int[] {0, 2, 1, 0}, labels.classIndices());
    assertEquals(2, labels.classOf("YES"));
    assertTrue(
        assertThrows(IllegalArgumentException.class, labels::values)
            .getMessage()
            .contains("row 2 is 'Yes'"));
  }

  @Test
  void labelsAreFiniteAndAsManyAsTheRows() {
    assertThrows(IllegalArgumentException.class, () -> Labels.of(new double[] {Double.NaN}));
    Rows rows = Rows.of(new double[2][1]);
    assertThrows(IllegalArgumentException.class, () -> Dataset.of(rows, Labels.of(new int[3])));
    assertThrows(IllegalArgumentException.class, Dataset.of(rows)::labels);
  }
}
