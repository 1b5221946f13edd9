package org.unsaddle.model.internal;

import java.util.Objects;
import java.util.StringJoiner;
import org.unsaddle.model.Predictions;

/** Predicted numbers, in an array that is not copied. */
public final class PredictionTable implements Predictions {
  private final double[] values;
  private final int columns;

  /** Numbers, by rows. */
  public PredictionTable(double[] values, int columns) {
    this.values = values;
    this.columns = columns;
  }

  @Override
  public int size() {
    return values.length / columns;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public boolean hasLabels() {
    return false;
  }

  @Override
  public String label(int row) {
    throw new IllegalStateException("These predictions are numbers; read them with value.");
  }

  @Override
  public double value(int row) {
    return value(row, 0);
  }

  @Override
  public double value(int row, int column) {
    return values[Objects.checkIndex(row, size()) * columns + Objects.checkIndex(column, columns)];
  }

  @Override
  public String text(int row) {
    StringJoiner line = new StringJoiner(",");
    for (int column = 0; column < columns; column++) {
      line.add(Double.toString(value(row, column)));
    }
    return line.toString();
  }
}
