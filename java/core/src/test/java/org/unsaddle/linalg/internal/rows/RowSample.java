package org.unsaddle.linalg.internal.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.ExactSum;

/** Seeded random rows, as a plain array and as a RowMatrix. */
public record RowSample(double[][] a, RowMatrix matrix, Random random) {
  /** Every type and layout, at widths around the lanes and the strides of the loops. */
  public static List<RowSample> awkward(Backend backend) {
    List<RowSample> samples = new ArrayList<>();
    for (int columns : new int[] {1, 2, 3, 5, 8, 9, 15, 16, 17, 33, 129, 263}) {
      for (ValueType type : ValueType.values()) {
        samples.add(of(backend, type, 1, 23, columns));
        samples.add(of(backend, type, columns % 2 == 0 ? 0.6 : 0.2, 23, columns));
      }
    }
    return samples;
  }

  /** A density of 1 gives dense rows. */
  public static RowSample of(
      Backend backend, ValueType type, double density, int rows, int columns) {
    Random random = new Random(31L * rows + columns);
    double[][] a = new double[rows][columns];
    int[] indices = new int[columns];
    double[] values = new double[columns];
    try (RowBuilder builder =
        density == 1 ? RowBuilder.dense(backend, columns) : RowBuilder.sparse(backend)) {
      for (double[] row : a) {
        int count = 0;
        for (int j = 0; j < columns; j++) {
          if (random.nextDouble() < density) {
            double real = 2 * random.nextDouble() - 1;
            row[j] =
                switch (type) {
                  case BYTE -> random.nextInt(256) / 255.0;
                  case FLOAT32 -> (float) real;
                  case FLOAT64 -> real;
                };
            indices[count] = j;
            values[count++] = row[j];
          }
        }
        if (density == 1) {
          builder.add(row);
        } else {
          builder.add(indices, values, 0, count);
        }
      }
      return new RowSample(a, builder.build(columns), random);
    }
  }

  public int columns() {
    return matrix.columns();
  }

  /** Returns an entry, with a last column of ones. */
  public double at(int row, int column) {
    return column == columns() ? 1 : a[row][column];
  }

  public double[] vector(int size) {
    return random.doubles(size, -1, 1).toArray();
  }

  public int[] batch(int count) {
    return random.ints(count, 0, a.length).toArray();
  }

  public ExactSum margin(int row, double[] x) {
    ExactSum sum = new ExactSum();
    for (int j = 0; j < x.length; j++) {
      sum.add(at(row, j), x[j]);
    }
    return sum;
  }

  @Override
  public String toString() {
    return (matrix.isSparse() ? "sparse " : "dense ") + matrix.type() + " x " + columns();
  }
}
