package org.unsaddle.model.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.linalg.internal.rows.ValueType;

/**
 * Moves columns that lie far from zero, such as times and ids, to a typical value of theirs. Such a
 * subtraction is exact, whereas centring a product afterwards loses the digits that the rows share.
 */
public final class ShiftedRows {
  /** A column is far from zero at this many times its range. */
  public static final double FAR = 1e3;

  /** Times and ids often come in near copies, whose difference needs every digit. */
  private static final double LONG_NUMBER = 1e8;

  private static final double FAR_IF_LONG = 4;

  /** The copy takes 128 MiB at most. */
  private static final long MOST_ENTRIES = 1 << 24;

  private static final int SAMPLE = 32;

  private ShiftedRows() {}

  /** Whether rows of this kind and size are ever copied. */
  public static boolean suits(RowMatrix rows) {
    return !rows.isSparse() && rows.type() != ValueType.BYTE && rows.entries() <= MOST_ENTRIES;
  }

  /**
   * What to take off each column, or null if none needs it.
   *
   * @param smallestConstant a column that seems constant is moved if it is larger than this
   */
  public static double @Nullable [] origin(RowMatrix rows, double smallestConstant) {
    if (!suits(rows)) {
      return null;
    }
    int[] sample = Starts.spread(rows.rows(), SAMPLE);
    double[][] read = new double[sample.length][rows.columns()];
    RowReader reader = new RowReader(rows);
    for (int k = 0; k < sample.length; k++) {
      reader.readDense(sample[k], read[k]);
    }
    double[] origin = new double[rows.columns()];
    double[] column = new double[sample.length];
    for (int j = 0; j < origin.length; j++) {
      for (int k = 0; k < column.length; k++) {
        column[k] = read[k][j];
      }
      origin[j] = typicalIfFar(column, smallestConstant);
    }
    return Vectors.maxAbs(origin) > 0 ? origin : null;
  }

  /** What to take off these labels; 0 if they need nothing. */
  public static double origin(double[] labels) {
    return typicalIfFar(
        Arrays.stream(Starts.spread(labels.length, SAMPLE)).mapToDouble(i -> labels[i]).toArray(),
        FAR);
  }

  private static double typicalIfFar(double[] sample, double smallestConstant) {
    double least = sample[0];
    double most = sample[0];
    for (double value : sample) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    double typical = sample[sample.length / 2];
    double far = Math.abs(typical) >= LONG_NUMBER ? FAR_IF_LONG : FAR;
    return Math.abs(typical) > (most > least ? far * (most - least) : smallestConstant)
        ? typical
        : 0;
  }

  /** The rows less {@code origin}. The caller closes them. */
  public static RowMatrix copy(RowMatrix rows, double[] origin, Backend backend) {
    RowReader reader = new RowReader(rows);
    double[] row = new double[rows.columns()];
    rows.acquire();
    try (RowBuilder builder = RowBuilder.dense(backend, row.length)) {
      for (int i = 0; i < rows.rows(); i++) {
        reader.readDense(i, row);
        Vectors.axpy(-1, origin, row);
        builder.add(row);
      }
      return builder.build();
    } finally {
      rows.release();
    }
  }
}
