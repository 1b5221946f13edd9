package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.Loss;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.ShiftedRows;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Oracle;

/** What the models with weights and an optional intercept share. */
public abstract class LinearModel extends AbstractModel {
  /** The rows that a warning looks at. */
  public static final int INSPECTED_ROWS = 1000;

  final Dataset data;
  final RowMatrix rows;

  LinearModel(String name, List<String> options, Dataset data, Settings settings) {
    super(name, options, settings);
    this.data = data;
    rows = RowsAccess.matrix(data.rows());
  }

  @Override
  public int dimension() {
    return unknowns(rows.columns() + (settings.intercept() ? 1L : 0));
  }

  @Override
  public double[] start(long seed) {
    return new double[dimension()];
  }

  /** Weights that give margins of about 1, and no intercept. */
  @Override
  public double[] randomStart(long seed) {
    int weights = dimension() / (rows.columns() + (settings.intercept() ? 1 : 0)) * rows.columns();
    return Starts.normal(seed, dimension(), weights, 1 / Math.sqrt(Starts.squaredRowNorm(rows)));
  }

  /** The margins at x of the rows in {@code sample}. */
  final double[] margins(double[] x, int[] sample) {
    RowReader reader = new RowReader(rows);
    double intercept = settings.intercept() ? x[rows.columns()] : 0;
    return Arrays.stream(sample)
        .mapToDouble(i -> AbstractPredictor.product(reader, i, x) + intercept)
        .toArray();
  }

  /** Throws unless the loss is among those that this model takes. */
  final void requireLoss(Loss... allowed) {
    if (!List.of(allowed).contains(settings.loss())) {
      String names = Arrays.stream(allowed).map(Loss::label).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          name() + " has no loss '" + settings.loss().label() + "'; choose from " + names + ".");
    }
  }

  final Oracle oracle(Engine engine, RowMatrix on, double scale, double[] labels) {
    LinearLoss loss = LinearLoss.of(settings.loss());
    return new LinearOracle(engine, on, loss, scale, labels, settings.intercept(), settings.l2());
  }

  /** Whether data far from zero is moved there, with the intercepts making up for it. */
  final boolean mayShift() {
    return settings.intercept()
        && dimension() <= ShiftedOracle.MOST_UNKNOWNS
        && ShiftedRows.suits(rows);
  }

  /** Opens an oracle on the rows, or on a shifted copy if they or the labels need that. */
  final Oracle shifted(Engine engine, double labelOrigin, Function<RowMatrix, Oracle> open) {
    double[] origin = mayShift() ? ShiftedRows.origin(rows, ShiftedRows.FAR) : null;
    if (origin == null && labelOrigin == 0) {
      return open.apply(rows);
    }
    InterceptShift shift =
        new InterceptShift(
            origin == null ? new double[rows.columns()] : origin,
            labelOrigin,
            dimension() / (rows.columns() + 1));
    return ShiftedOracle.of(engine, rows, shift, open);
  }
}
