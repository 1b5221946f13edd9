package org.unsaddle.linalg.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.internal.dense.Loops;

/** Small integers keep every product and sum exact, so all back ends must agree to the bit. */
class VectorKernelsTest {
  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void agreesWithIntegerArithmeticAtAwkwardSizes(Engines.Choice choice) {
    Random random = new Random(1);
    try (Engine engine = choice.open(1)) {
      VectorKernels kernels = new VectorKernels(engine);
      for (int n : new int[] {1, 255, 256, 257, 263, 287, 289, 1001, (1 << 20) + 3}) {
        int[] x = random.ints(n, -99, 100).toArray();
        int[] y = random.ints(n, -99, 100).toArray();
        int[] expected = IntStream.range(0, n).map(j -> 3 * x[j] - 2 * y[j]).toArray();
        assertEquals(dot(x, y), kernels.dot(real(x), real(y)));
        double[] out = real(x);
        assertEquals(dot(expected, expected), kernels.combine(3, out, -2, real(y), out, out));
        assertArrayEquals(real(expected), out, 0);
        kernels.combine(1, out, 2, real(y), out);
        assertEquals(3 * Math.sqrt(dot(x, x)), kernels.norm(out), 1e-9);
      }
      assertThrows(
          IllegalArgumentException.class, () -> kernels.dot(new double[300], new double[299]));
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void aRangeLeavesTheRestAlone(Engines.Choice choice) {
    Random random = new Random(2);
    try (Engine engine = choice.open(1)) {
      VectorKernels kernels = new VectorKernels(engine);
      for (int trial = 0; trial < 100; trial++) {
        int[] x = random.ints(3000, -99, 100).toArray();
        int to = random.nextInt(x.length);
        int from = random.nextInt(to + 1);
        int[] head = Arrays.copyOf(x, to);
        assertEquals(dot(head, head), kernels.dot(real(x), real(x), to));
        double[] out = real(x);
        kernels.scale(2, out, to);
        kernels.add(3, real(x), out, from, to);
        double[] cleared = real(x);
        Loops.zero(cleared, from, to);
        for (int j = 0; j < x.length; j++) {
          assertEquals((j < from ? 2 : j < to ? 5 : 1) * x[j], out[j], 0);
          assertEquals(j >= from && j < to ? 0 : x[j], cleared[j], 0);
        }
      }
    }
  }

  private static double dot(int[] x, int[] y) {
    return IntStream.range(0, x.length).mapToLong(j -> (long) x[j] * y[j]).sum();
  }

  private static double[] real(int[] x) {
    return Arrays.stream(x).asDoubleStream().toArray();
  }
}
