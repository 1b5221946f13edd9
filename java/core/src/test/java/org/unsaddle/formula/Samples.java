package org.unsaddle.formula;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;

/** Seeded inputs for the tests of formulas. */
final class Samples {
  private Samples() {}

  static Oracle open(Objective objective, Engine engine) {
    return OracleSource.of(objective).open(engine);
  }

  static double[] normal(long seed, int length, double deviation) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] values = new double[length];
    Arrays.setAll(values, i -> deviation * random.nextGaussian());
    return values;
  }

  static double[][] matrix(long seed, int rows, int columns) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, i -> normal(seed * 1_000_003 + i, columns, 1));
    return matrix;
  }

  static Rows sparse(double[][] dense) {
    int[] starts = new int[dense.length + 1];
    int[] indices = new int[dense.length * dense[0].length];
    double[] values = new double[indices.length];
    int count = 0;
    for (int i = 0; i < dense.length; i++) {
      for (int j = 0; j < dense[i].length; j++) {
        if (dense[i][j] != 0) {
          indices[count] = j;
          values[count++] = dense[i][j];
        }
      }
      starts[i + 1] = count;
    }
    return Rows.sparse(
        dense[0].length, starts, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
  }
}
