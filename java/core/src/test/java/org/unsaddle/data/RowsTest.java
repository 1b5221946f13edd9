package org.unsaddle.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class RowsTest {
  private static final double[] FLAT = {1.5, 0, -2, 0, 0, 4};
  private static final float[] FLOATS = {1.5f, 0, -2, 0, 0, 4};

  @Test
  void everyWayOfGivingRowsGivesTheSameRows() {
    Rows nested = Rows.of(new double[][] {{1.5, 0, -2}, {0, 0, 4}});
    for (Rows rows :
        List.of(
            nested,
            Rows.of(FLAT, 2, 3),
            Rows.of(FLOATS, 2, 3),
            Rows.sparse(
                3, new int[] {0, 2, 4}, new int[] {2, 0, 2, 2}, new double[] {-2, 1.5, 1, 3}),
            Rows.wrap(direct().asDoubleBuffer().put(9).put(FLAT).flip().position(1), 2, 3),
            Rows.wrap(direct().asFloatBuffer().put(FLOATS).flip(), 2, 3))) {
      assertArrayEquals(new double[] {1.5, 0, -2}, rows.row(0));
      assertEquals(4, rows.get(1, 2));
      assertEquals(0, rows.get(1, 1));
      assertEquals(nested.fingerprint(), rows.fingerprint());
    }
  }

  @Test
  void arraysAreCopiedAndBuffersAreNot() {
    double[] array = FLAT.clone();
    DoubleBuffer buffer = direct().asDoubleBuffer().put(FLAT).flip();
    Rows copy = Rows.of(array, 2, 3);
    Rows view = Rows.wrap(buffer, 2, 3);
    array[0] = 7;
    buffer.put(0, 7);
    assertEquals(1.5, copy.get(0, 0));
    assertEquals(7, view.get(0, 0));
    view.close();
    assertThrows(IllegalStateException.class, () -> view.row(0));
    assertArrayEquals(new double[] {7, 0}, new double[] {buffer.get(), buffer.get()});
  }

  @Test
  void theFingerprintSeesValuesPlacesAndShape() {
    long usual = Rows.of(FLAT, 2, 3).fingerprint();
    assertNotEquals(usual, Rows.of(FLAT, 3, 2).fingerprint());
    for (double[] other :
        new double[][] {
          {1.5, 0, -2, 0, 4, 0},
          {0, 0, 4, 1.5, 0, -2},
          {-1.5, 0, 2, 0, 0, 4},
          {1.5, 0, -2, 0, 0, Math.nextUp(4.0)}
        }) {
      assertNotEquals(usual, Rows.of(other, 2, 3).fingerprint());
    }
  }

  @Test
  void badArgumentsAreNamed() {
    int[] one = {1};
    double[] value = {1};
    assertRefused(() -> Rows.of(new double[0][]), "at least one row");
    assertRefused(() -> Rows.of(new double[][] {{1, 2}, {3}}), "Row 1");
    assertRefused(() -> Rows.of(new double[][] {{1}, {Double.NaN}}), "Row 1 holds NaN");
    assertRefused(() -> Rows.of(FLAT, 2, 2), "6 values");
    assertRefused(() -> Rows.sparse(1, new int[] {0, 1}, one, value), "index 1");
    assertRefused(() -> Rows.sparse(2, new int[] {1, 2}, one, value), "from 0");
    assertRefused(() -> Rows.sparse(2, new int[] {0, 5, 1}, one, value), "decreases");
    assertRefused(() -> Rows.wrap(DoubleBuffer.wrap(FLAT), 2, 3), "direct");
    assertRefused(() -> Rows.wrap(direct().asDoubleBuffer().put(FLAT), 2, 3), "2 values");
    assertRefused(() -> Rows.wrap(direct().asFloatBuffer().put(5, Float.NaN), 4, 4), "Row 1");
  }

  private static ByteBuffer direct() {
    return ByteBuffer.allocateDirect(64).order(ByteOrder.nativeOrder());
  }

  private static void assertRefused(Executable call, String part) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(part), message);
  }
}
