package org.unsaddle.problem.internal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;

/** A Jacobian held by columns. A column that is mostly zeros keeps only its other entries. */
public final class StoredJacobian implements Jacobian {
  private static final int[] DENSE = {};

  private final int rows;
  private final double[][] entries;
  private final int[][] places;
  private final double[] errors;

  /** A matrix whose columns are all still to be {@link #set}. */
  public StoredJacobian(int rows, int columns) {
    this.rows = rows;
    entries = new double[columns][];
    places = new int[columns][];
    errors = new double[columns];
  }

  /** Copies a matrix that is given by rows. */
  static StoredJacobian ofRows(double[] byRows, int rows, int columns) {
    StoredJacobian stored = new StoredJacobian(rows, columns);
    double[][] split = SmallMatrices.columnsOf(byRows, columns);
    for (int j = 0; j < columns; j++) {
      stored.set(j, split[j], 0);
    }
    return stored;
  }

  /** The same Jacobian in memory, at one product for each column if it is not there yet. */
  public static Jacobian of(Jacobian jacobian) {
    if (jacobian.isStored()) {
      return jacobian;
    }
    StoredJacobian stored = new StoredJacobian(jacobian.rows(), jacobian.columns());
    for (int j = 0; j < jacobian.columns(); j++) {
      stored.set(j, jacobian.column(j), 0);
    }
    return stored;
  }

  /** Sets column j, whose array it may keep, and the norm of its error. */
  public void set(int j, double[] column, double error) {
    int count = 0;
    for (double entry : column) {
      count += entry == 0 ? 0 : 1;
    }
    errors[j] = error;
    if (count > rows / 4) {
      entries[j] = column;
      places[j] = DENSE;
      return;
    }
    entries[j] = new double[count];
    places[j] = new int[count];
    for (int i = 0, k = 0; k < count; i++) {
      if (column[i] != 0) {
        places[j][k] = i;
        entries[j][k++] = column[i];
      }
    }
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return entries.length;
  }

  @Override
  public boolean isStored() {
    return true;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    Arrays.fill(out, 0);
    for (int j = 0; j < entries.length; j++) {
      if (v[j] != 0) {
        add(v[j], j, out);
      }
    }
  }

  @Override
  public void multiplyTransposed(double[] u, double[] out) {
    Arrays.setAll(out, j -> dot(j, u));
  }

  /** The product of column j with u. */
  public double dot(int j, double[] u) {
    if (entries[j].length == rows) {
      return Vectors.dot(entries[j], u);
    }
    double sum = 0;
    for (int k = 0; k < places[j].length; k++) {
      sum += entries[j][k] * u[places[j][k]];
    }
    return sum;
  }

  @Override
  public double[] column(int j) {
    double[] column = new double[rows];
    add(1, j, column);
    return column;
  }

  @Override
  public double[] norms() {
    return Arrays.stream(entries).mapToDouble(Vectors::norm).toArray();
  }

  @Override
  public double error(int j) {
    return errors[j];
  }

  private void add(double factor, int j, double[] out) {
    if (entries[j].length == rows) {
      Vectors.axpy(factor, entries[j], out);
    }
    for (int k = 0; k < places[j].length; k++) {
      out[places[j][k]] += factor * entries[j][k];
    }
  }
}
