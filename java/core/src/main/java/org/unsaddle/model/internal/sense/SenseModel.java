package org.unsaddle.model.internal.sense;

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

/** A positive semidefinite matrix of low rank, from its inner products with the rows. */
public final class SenseModel extends AbstractModel {
  public static final ModelKind KIND =
      new ModelKind(
          SensePredictor.MODEL,
          Input.LABELLED_ROWS,
          List.of(Settings.RANK, Settings.L2),
          Settings.ofL2(0).with(Settings.RANK, 1),
          (data, defaults) -> on((Dataset) data, defaults),
          SensePredictor::restore);

  private final RowMatrix rows;
  private final double[] labels;
  private final int side;

  private SenseModel(RowMatrix rows, double[] labels, Settings settings) {
    super(KIND, settings);
    this.rows = rows;
    this.labels = labels;
    side = (int) Math.ceil(Math.sqrt(rows.columns()));
    if ((long) side * side != rows.columns()) {
      throw new IllegalArgumentException(
          "sense reads each row as a square matrix, but "
              + rows.columns()
              + " columns are not a square (the nearest are "
              + (side - 1) * (side - 1)
              + " and "
              + (long) side * side
              + ")."
              + (rows.isSparse()
                  ? " In a sparse file, give the last entry once, even as zero."
                  : ""));
    }
  }

  private static Model on(Dataset data, Settings defaults) {
    return new SenseModel(RowsAccess.matrix(data.rows()), data.labels().values(), defaults);
  }

  @Override
  protected Model with(Settings changed) {
    return new SenseModel(rows, labels, changed);
  }

  @Override
  public int dimension() {
    return side * rankUpTo(unknowns(side), "the side of the matrices");
  }

  @Override
  public Oracle open(Engine engine) {
    return new SenseOracle(engine, rows, labels, side, dimension() / side, settings.l2());
  }

  /**
   * Well inside the size that the measurements imply, where the gradient turns towards the signal.
   */
  @Override
  public double[] randomStart(long seed) {
    double size = Starts.magnitude(labels) * side / Math.sqrt(Starts.squaredRowNorm(rows));
    return Starts.normal(seed, dimension(), dimension(), 0.3 * Math.sqrt(size / dimension()));
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new SensePredictor(x, side);
  }
}
