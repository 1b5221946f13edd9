package org.unsaddle.model.internal.sense;

import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.PredictionTable;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts the inner product of each row with UUᵀ. */
final class SensePredictor extends AbstractPredictor {
  static final String MODEL = "sense";
  private static final String SIDE = "side";

  private final double[] x;
  private final int side;
  private final int rank;

  SensePredictor(double[] x, int side) {
    super(MODEL);
    this.x = x;
    this.side = side;
    rank = x.length / side;
  }

  static Predictor restore(PredictorState state) {
    int side = state.count(SIDE);
    PredictorState.require(
        side >= 1 && (long) side * side <= Matrix.MAX_ENTRIES, "the side is out of range");
    return new SensePredictor(
        state.array(PredictorState.POINT, (long) side * state.count(Settings.RANK)), side);
  }

  @Override
  protected PredictorState state() {
    return PredictorState.of(model(), x).withSetting(SIDE, side).withSetting(Settings.RANK, rank);
  }

  @Override
  public Predictions predict(Rows rows) {
    matrix(rows, side * side);
    double[] square = new double[side * side];
    for (int at = 0; at < square.length; at++) {
      for (int c = 0; c < rank; c++) {
        square[at] += x[at / side * rank + c] * x[at % side * rank + c];
      }
    }
    return new PredictionTable(products(rows, square.length, square), 1);
  }
}
