package org.unsaddle.model.internal.pca;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.ShiftedRows;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Oracle;

/** Principal components, as the best factorisation UUᵀ of the covariance. */
public final class PcaModel extends AbstractModel {
  public static final ModelKind KIND =
      new ModelKind(
          PcaPredictor.MODEL,
          Input.ROWS,
          List.of(Settings.RANK, Settings.L2),
          Settings.ofL2(0).with(Settings.RANK, 2),
          (data, defaults) -> on((Dataset) data, defaults),
          PcaPredictor::restore);

  private final RowMatrix rows;

  /** Left by the latest solve, on whose back end it is quickest to find. */
  private volatile double @Nullable [] mean;

  private PcaModel(RowMatrix rows, Settings settings) {
    super(KIND, settings);
    this.rows = rows;
  }

  private static Model on(Dataset data, Settings defaults) {
    int rank = Math.max(1, Math.min(defaults.rank(), data.rows().columns()));
    return new PcaModel(RowsAccess.matrix(data.rows()), defaults.with(Settings.RANK, rank));
  }

  @Override
  protected Model with(Settings changed) {
    return new PcaModel(rows, changed);
  }

  @Override
  public int dimension() {
    int rank = rankUpTo(unknowns(rows.columns()), "the number of columns");
    return unknowns((long) rows.columns() * rank, Matrix.MAX_ENTRIES);
  }

  @Override
  public Oracle open(Engine engine) {
    int rank = dimension() / rows.columns();
    // Centring would leave any constant column a variance of rounding.
    double[] origin = ShiftedRows.origin(rows, 0);
    RowCovariance covariance =
        origin == null
            ? new RowCovariance(engine, rows, null, rank)
            : RowCovariance.owning(engine, ShiftedRows.copy(rows, origin, engine.backend()), rank);
    double[] centre = covariance.centre().clone();
    if (origin != null) {
      Vectors.axpy(1, origin, centre);
    }
    mean = centre;
    return new PcaOracle(engine, covariance, rank, settings.l2());
  }

  @Override
  public double[] randomStart(long seed) {
    int dimension = dimension();
    return Starts.normal(
        seed, dimension, dimension, 0.3 * Math.sqrt(Starts.totalVariance(rows) / dimension));
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    double[] known = mean;
    if (known == null) {
      known = new double[rows.columns()];
      try (Engine engine = Engine.open(Backend.JAVA, 0)) {
        new RowKernels(engine, rows).columnMeans(known);
      }
    }
    return new PcaPredictor(x, known, settings.l2());
  }
}
