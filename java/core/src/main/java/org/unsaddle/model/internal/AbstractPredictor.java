package org.unsaddle.model.internal;

import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;

/** A predictor that refuses every kind of data until a subclass says otherwise. */
public abstract class AbstractPredictor implements Predictor {
  private final String model;

  protected AbstractPredictor(String model) {
    this.model = model;
  }

  /** The state of a predictor. Its arrays are shared, to be read only. */
  public static PredictorState stateOf(Predictor predictor) {
    if (predictor instanceof AbstractPredictor own) {
      return own.state();
    }
    throw new IllegalArgumentException("Only a predictor from Model.predictor can be saved.");
  }

  /** All that is needed to rebuild this predictor. */
  protected abstract PredictorState state();

  @Override
  public final String model() {
    return model;
  }

  @Override
  public Predictions predict(Rows rows) {
    throw new IllegalArgumentException(model + " predicts from (user, item) pairs, not from rows.");
  }

  @Override
  public Predictions predict(Ratings pairs) {
    throw new IllegalArgumentException(model + " predicts from rows, not from (user, item) pairs.");
  }

  @Override
  public Score score(Dataset test) {
    return Measure.rmse(predict(test.rows()), test.labels().values());
  }

  @Override
  public final Score score(Ratings test) {
    return Measure.rmse(predict(test), test.values());
  }

  /** The rows, if they have this many columns. Sparse rows may stop short. */
  protected static RowMatrix matrix(Rows rows, int columns) {
    if (rows.isSparse() ? rows.columns() > columns : rows.columns() != columns) {
      throw new IllegalArgumentException(
          "The rows have "
              + rows.columns()
              + " columns, but the model was fitted to "
              + columns
              + ".");
    }
    return RowsAccess.matrix(rows);
  }

  /** The product of each row with the first {@code columns} entries of {@code weights}. */
  protected static double[] products(Rows rows, int columns, double[] weights) {
    RowReader reader = new RowReader(matrix(rows, columns));
    double[] products = new double[rows.rows()];
    for (int i = 0; i < products.length; i++) {
      products[i] = product(reader, i, weights);
    }
    return products;
  }

  /** The product of one row with {@code weights}. */
  public static double product(RowReader reader, int row, double[] weights) {
    int count = reader.read(row);
    double[] values = reader.values();
    int[] columns = reader.columns();
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += values[j] * weights[columns[j]];
    }
    return sum;
  }
}
