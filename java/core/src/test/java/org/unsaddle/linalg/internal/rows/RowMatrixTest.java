package org.unsaddle.linalg.internal.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.memory.OffHeap;

class RowMatrixTest {
  private static final int LARGE = 32 << 20;

  /** The last row arrives after a block of the others has been stored. */
  @ParameterizedTest
  @CsvSource({
    "1, 255, BYTE, 1",
    "1, 0.2, BYTE, 255",
    "7, 0.2, FLOAT64, 1",
    "0.2, 7, FLOAT64, 1",
    "7, 256, FLOAT32, 1",
    "7, -1, FLOAT32, 1",
    "0.5, 1e300, FLOAT64, 1",
    "1, NaN, FLOAT64, 1",
    "1, 1e-320, FLOAT64, 1"
  })
  void theNarrowestExactTypeIsKept(double usual, double last, ValueType type, double divisor) {
    double[] row = new double[100_000];
    Arrays.fill(row, 1, row.length, usual);
    double[] odd = row.clone();
    odd[5] = last;
    try (RowMatrix rows =
        RowBuilder.dense(Backend.AUTO, row.length).add(row).add(row).add(odd).build()) {
      assertEquals(type, rows.type());
      assertEquals(divisor, rows.divisor());
      assertEquals(300_000L * type.bytes(), rows.storedBytes());
      double[] read = new double[row.length];
      new RowReader(rows).readDense(1, read);
      assertArrayEquals(row, read);
      new RowReader(rows).readDense(2, read);
      assertArrayEquals(odd, read);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void wideSparseRowsSpanBlocksAndChangeTheirBase(Backend backend) {
    int n = 300_000;
    int d = 3_000_000;
    RowBuilder builder = RowBuilder.sparse(backend);
    for (int i = 0; i < n; i++) {
      builder.add(new int[] {1 + i % 7, 9 + i}, new double[] {1, i}, 0, i % 3);
    }
    try (RowMatrix rows = builder.build(d, 1);
        Engine engine = Engine.open(backend, 2)) {
      double[] x = new double[d];
      Arrays.setAll(x, j -> j);
      int[] batch = new Random(1).ints(5000, 0, n).toArray();
      double[] margins = new double[batch.length];
      new RowKernels(engine, rows).multiply(x, false, batch, batch.length, margins);
      for (int k = 0; k < batch.length; k++) {
        long i = batch[k];
        assertEquals((i % 3 > 0 ? i % 7 : 0) + (i % 3 > 1 ? i * (8 + i) : 0), margins[k]);
      }
      double[] expected = new double[d];
      for (int k = 0; k < batch.length; k++) {
        int i = batch[k];
        expected[i % 7] += i % 3 > 0 ? margins[k] : 0;
        expected[8 + i] += i % 3 > 1 ? margins[k] * i : 0;
      }
      new RowKernels(engine, rows).multiplyTransposed(margins, false, batch, batch.length, x);
      assertArrayEquals(expected, x);
    }
  }

  @Test
  void columnsThatCouldMisleadAKernelAreRefused() {
    for (int[] columns : new int[][] {{-1, 2}, {2, 2}, {3, 1}, {0, Integer.MAX_VALUE}}) {
      assertThrows(
          IllegalArgumentException.class,
          () -> RowBuilder.sparse(Backend.JAVA).add(columns, new double[2], 0, 2));
    }
    RowBuilder builder = RowBuilder.sparse(Backend.JAVA).add(new int[] {0, 4}, new double[2], 0, 2);
    assertThrows(IllegalArgumentException.class, () -> builder.build(4));
    assertThrows(IllegalArgumentException.class, () -> builder.build(4, 1));
  }

  @Test
  void bytesArriveInAnyPortions() {
    int d = 701;
    byte[] bytes = new byte[5000 * d];
    new Random(1).nextBytes(bytes);
    ByteRowBuilder builder = new ByteRowBuilder(Backend.AUTO, d, 255);
    builder.add(bytes, 0, 1).add(bytes, d, 4000).add(bytes, 4001 * d, 0).add(bytes, 4001 * d, 999);
    try (RowMatrix rows = builder.build()) {
      assertEquals(5000, rows.rows());
      RowReader reader = new RowReader(rows);
      for (int i = 0; i < 5000; i++) {
        reader.read(i);
        assertEquals((bytes[i * d + i % d] & 0xff) / 255.0, reader.values()[i % d]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aWrappedBufferIsReadInPlaceFromItsPosition(Backend backend) {
    DoubleBuffer buffer =
        ByteBuffer.allocateDirect(56).order(ByteOrder.nativeOrder()).asDoubleBuffer();
    buffer.put(new double[] {9, 1, 2, 3, 4, 5, 6}).position(1);
    assertThrows(IllegalArgumentException.class, () -> RowMatrix.wrap(buffer, 1, 7));
    try (RowMatrix rows = RowMatrix.wrap(buffer, 2, 3);
        Engine engine = Engine.open(backend, 1)) {
      RowKernels kernels = new RowKernels(engine, rows);
      buffer.put(6, 60);
      double[] sums = new double[2];
      kernels.multiply(new double[] {1, 1, 1}, false, null, 2, sums);
      assertArrayEquals(new double[] {6, 69}, sums);
    }
  }

  private static RowMatrix large() {
    return new ByteRowBuilder(Backend.BLAS, LARGE, 1).add(new byte[LARGE], 0, 1).build();
  }

  @Test
  void closingWaitsForThePassesUnderWay() {
    Engines.assumeLoads(Backend.BLAS);
    RowMatrix rows = large();
    rows.acquire();
    rows.close();
    assertEquals(0, rows.blockOf(0).bytes.get(LARGE - 1));
    long held = OffHeap.outstanding();
    rows.release();
    assertTrue(OffHeap.outstanding() <= held - LARGE);
  }

  @Test
  @Timeout(60)
  void unreachableRowsAreFreed() throws InterruptedException {
    Engines.assumeLoads(Backend.BLAS);
    RowMatrix[] holder = {large()};
    long held = OffHeap.outstanding();
    assertTrue(held >= holder[0].storedBytes());
    holder[0] = null;
    while (OffHeap.outstanding() > held - LARGE) {
      System.gc();
      Thread.sleep(10);
    }
  }
}
