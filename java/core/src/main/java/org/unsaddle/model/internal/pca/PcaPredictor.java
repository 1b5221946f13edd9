package org.unsaddle.model.internal.pca;

import java.util.Arrays;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.PrincipalComponents;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.Measure;
import org.unsaddle.model.internal.PredictionTable;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Components and variances from the singular value decomposition of a fitted U. */
public final class PcaPredictor extends AbstractPredictor implements PrincipalComponents {
  static final String MODEL = "pca";
  private static final String COLUMNS = "columns";
  private static final String MEAN = "mean";

  private final double[] x;
  private final double[] mean;
  private final double l2;
  private final double[][] components;
  private final double[] variances;

  /** The predictor at U, given by rows. The arrays are not copied. */
  public PcaPredictor(double[] x, double[] mean, double l2) {
    super(MODEL);
    this.x = x;
    this.mean = mean;
    this.l2 = l2;
    components = SmallMatrices.columnsOf(x, x.length / mean.length);
    SmallMatrices.rotateToOrthogonal(components);
    variances = new double[components.length];
    for (int j = 0; j < variances.length; j++) {
      variances[j] = Vectors.dot(components[j], components[j]) + l2;
    }
    SmallMatrices.orthonormalise(components);
    Arrays.stream(components).forEach(PcaPredictor::makeLargestEntryPositive);
  }

  private static void makeLargestEntryPositive(double[] component) {
    int largest = 0;
    for (int i = 0; i < component.length; i++) {
      largest = Math.abs(component[i]) > Math.abs(component[largest]) ? i : largest;
    }
    Vectors.scale(Math.signum(component[largest]), component);
  }

  static Predictor restore(PredictorState state) {
    int columns = state.count(COLUMNS);
    int rank = state.count(Settings.RANK);
    PredictorState.require(rank >= 1 && rank <= columns, "the rank does not fit the columns");
    return new PcaPredictor(
        state.array(PredictorState.POINT, (long) columns * rank),
        state.array(MEAN, columns),
        state.number(Settings.L2));
  }

  @Override
  protected PredictorState state() {
    return PredictorState.of(model(), x)
        .withArray(MEAN, mean)
        .withSetting(COLUMNS, mean.length)
        .withSetting(Settings.RANK, components.length)
        .withSetting(Settings.L2, l2);
  }

  @Override
  public double[][] components() {
    return Arrays.stream(components).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public double[] variances() {
    return variances.clone();
  }

  @Override
  public double[] mean() {
    return mean.clone();
  }

  @Override
  public Predictions predict(Rows rows) {
    int rank = components.length;
    if ((long) rows.rows() * rank > Integer.MAX_VALUE - 16) {
      throw new IllegalArgumentException("There are too many scores for one call; split the rows.");
    }
    double[] scores = new double[rows.rows() * rank];
    Projector projector = new Projector(rows);
    for (int i = 0; i < rows.rows(); i++) {
      projector.project(i);
      System.arraycopy(projector.scores, 0, scores, i * rank, rank);
    }
    return new PredictionTable(scores, rank);
  }

  /** The error, per entry, of the rows as rebuilt from their scores. */
  @Override
  public Score score(Dataset test) {
    int n = test.rows().rows();
    Projector projector = new Projector(test.rows());
    double lost = 0;
    for (int i = 0; i < n; i++) {
      double squares = projector.project(i);
      lost += Math.max(0, squares - Vectors.dot(projector.scores, projector.scores));
    }
    return Measure.rmse(lost / n / mean.length, n);
  }

  /** Dense rows are centred first, which is more accurate; sparse ones cost their non-zeros. */
  private final class Projector {
    private final RowReader reader;
    private final boolean sparse;
    private final double[] scores = new double[components.length];
    private final double[] offsets = new double[components.length];
    private final double[] centred;
    private final double meanSquares = Vectors.dot(mean, mean);

    Projector(Rows rows) {
      reader = new RowReader(matrix(rows, mean.length));
      sparse = rows.isSparse();
      centred = new double[sparse ? 0 : mean.length];
      Arrays.setAll(offsets, c -> Vectors.dot(components[c], mean));
    }

    /** Fills in a row's scores, and returns its squared distance from the mean. */
    double project(int row) {
      int count = reader.read(row);
      double[] values = reader.values();
      if (!sparse) {
        Vectors.combine(1, values, -1, mean, centred);
        Arrays.setAll(scores, c -> Vectors.dot(components[c], centred));
        return Vectors.dot(centred, centred);
      }
      double squares = meanSquares;
      Vectors.combine(-1, offsets, 0, offsets, scores);
      for (int j = 0; j < count; j++) {
        int column = reader.columns()[j];
        squares += values[j] * (values[j] - 2 * mean[column]);
        for (int c = 0; c < scores.length; c++) {
          scores[c] += values[j] * components[c][column];
        }
      }
      return squares;
    }
  }
}
