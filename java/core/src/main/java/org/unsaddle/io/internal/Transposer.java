package org.unsaddle.io.internal;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/** Turns a matrix that was spooled column by column into rows. */
public final class Transposer {
  private static final int BAND = 1 << 20;

  private Transposer() {}

  /**
   * Hands over each row in turn, in one reused array.
   *
   * @param place where in a row each spooled column belongs
   */
  public static void forEachRow(
      Spool spool, int rows, int columns, IntUnaryOperator place, Consumer<double[]> action)
      throws IOException {
    int height = Math.min(rows, Math.max(1, BAND / columns));
    double[] band = new double[height * columns];
    double[] row = new double[columns];
    for (int first = 0; first < rows; first += height) {
      int count = Math.min(height, rows - first);
      for (int j = 0; j < columns; j++) {
        spool.read((long) j * rows + first, band, place.applyAsInt(j) * height, count);
      }
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < columns; j++) {
          row[j] = band[j * height + i];
        }
        action.accept(row);
      }
    }
  }
}
