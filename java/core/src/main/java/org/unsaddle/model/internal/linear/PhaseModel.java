package org.unsaddle.model.internal.linear;

import java.util.List;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Oracle;

/** Phase retrieval: a signal from the squares of its products with the rows. */
public final class PhaseModel extends AbstractModel {
  public static final ModelKind KIND =
      new ModelKind(
          LinearPredictor.PHASE,
          Input.LABELLED_ROWS,
          List.of(Settings.L2),
          Settings.ofL2(0),
          (data, defaults) -> on((Dataset) data, defaults),
          LinearPredictor::restore);

  private final RowMatrix rows;
  private final double[] labels;

  private PhaseModel(RowMatrix rows, double[] labels, Settings settings) {
    super(KIND, settings);
    this.rows = rows;
    this.labels = labels;
  }

  private static Model on(Dataset data, Settings defaults) {
    return new PhaseModel(RowsAccess.matrix(data.rows()), data.labels().values(), defaults);
  }

  @Override
  protected Model with(Settings changed) {
    return new PhaseModel(rows, labels, changed);
  }

  @Override
  public int dimension() {
    return unknowns(rows.columns());
  }

  @Override
  public Oracle open(Engine engine) {
    return new LinearOracle(engine, rows, LinearLoss.PHASE, 1, labels, false, settings.l2());
  }

  /** A tenth of the signal's length: near zero, the gradient turns towards the signal. */
  @Override
  public double[] randomStart(long seed) {
    double deviation = 0.1 * Math.sqrt(Starts.magnitude(labels) / Starts.squaredRowNorm(rows));
    return Starts.normal(seed, dimension(), dimension(), deviation);
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new LinearPredictor(KIND.name(), x, false);
  }
}
