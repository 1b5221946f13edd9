package org.unsaddle.model.internal;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.unsaddle.model.Predictions;

/** Predictions held in arrays, which are not copied. */
public final class PredictionTable implements Predictions {
  private final double[] values;
  private final int columns;
  private final List<String> classes;
  private final int[] chosen;

  /** Numbers, by rows. */
  public PredictionTable(double[] values, int columns) {
    this.values = values;
    this.columns = columns;
    classes = List.of();
    chosen = new int[0];
  }

  /** For each row, a number and a position among the {@code classes}. */
  public PredictionTable(double[] values, List<String> classes, int[] chosen) {
    this.values = values;
    this.classes = classes;
    this.chosen = chosen;
    columns = 1;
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
    return !classes.isEmpty();
  }

  @Override
  public String label(int row) {
    if (!hasLabels()) {
      throw new IllegalStateException("These predictions are numbers; read them with value.");
    }
    return classes.get(chosen[row]);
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
    if (hasLabels()) {
      return label(row);
    }
    StringJoiner line = new StringJoiner(",");
    for (int column = 0; column < columns; column++) {
      line.add(Double.toString(value(row, column)));
    }
    return line.toString();
  }
}
