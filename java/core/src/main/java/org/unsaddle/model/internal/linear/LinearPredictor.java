package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.unsaddle.data.Rows;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.PredictionTable;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts a·w + b or, for phase retrieval, its square. The point is not copied. */
final class LinearPredictor extends AbstractPredictor {
  static final String PHASE = "phase";
  private static final String COLUMNS = "columns";

  private final double[] x;
  private final boolean intercept;
  private final int columns;

  LinearPredictor(String model, double[] x, boolean intercept) {
    super(model);
    this.x = x;
    this.intercept = intercept;
    columns = x.length - (intercept ? 1 : 0);
  }

  static LinearPredictor restore(PredictorState state) {
    boolean intercept = state.flag(Settings.INTERCEPT);
    double[] x = state.array(PredictorState.POINT, state.count(COLUMNS) + (intercept ? 1L : 0));
    return new LinearPredictor(state.model(), x, intercept);
  }

  @Override
  protected PredictorState state() {
    return PredictorState.of(model(), x)
        .withSetting(COLUMNS, columns)
        .withSetting(Settings.INTERCEPT, intercept);
  }

  @Override
  public Predictions predict(Rows rows) {
    double[] values = margins(rows);
    if (model().equals(PHASE)) {
      Arrays.setAll(values, i -> values[i] * values[i]);
    }
    return new PredictionTable(values, 1);
  }

  double[] margins(Rows rows) {
    double[] margins = products(rows, columns, x);
    if (intercept) {
      Arrays.setAll(margins, i -> margins[i] + x[columns]);
    }
    return margins;
  }
}
