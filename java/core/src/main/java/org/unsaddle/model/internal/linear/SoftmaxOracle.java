package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;

/** The mean cross-entropy of softmax regression, plus l2 / 2 times the squared norm of W. */
public final class SoftmaxOracle extends ModelOracle {
  /** The nanoseconds that one class's exponential takes, with what goes with it. */
  private static final double PER_SCORE = 5;

  private final Design design;
  private final SoftmaxLayout layout;
  private final ScoreSweeper sweeper;
  private final Ridge ridge;
  private final int[] labels;
  private final int classes;

  /** The probabilities of all rows at the last full gradient, and its point. */
  private double[] known = {};

  private double[] knownPoint = {};

  /** The labels, one a row and each below the number of classes, are not copied. */
  public SoftmaxOracle(
      Engine engine, RowMatrix rows, SoftmaxLayout layout, int[] labels, double l2) {
    super(rows.rows(), layout.dimension());
    if ((long) rows.rows() * layout.classes() > Matrix.MAX_ENTRIES) {
      throw new IllegalArgumentException(
          "The probabilities of "
              + rows.rows()
              + " rows in "
              + layout.classes()
              + " classes would take over 2 GiB. Use fewer of either, or Spark with more partitions.");
    }
    this.layout = layout;
    this.labels = labels;
    classes = layout.classes();
    design = Design.of(engine, rows, layout.intercept(), l2);
    sweeper = new ScoreSweeper(engine, rows, classes, layout.intercept());
    ridge = new Ridge(engine, l2, layout.weights());
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    if (batch.isAll()) {
      known = known.length == 0 ? new double[count(batch) * classes] : known;
      knownPoint = x.clone();
    }
    double loss = sweep(batch, x, batch.isAll() ? known : null, gradient);
    ridge.addProduct(x, gradient);
    return loss + ridge.value(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return sweep(batch, x, null, null) + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    double[] other = new double[dimension()];
    sweep(batch, x, null, out);
    sweep(batch, y, null, other);
    Vectors.axpy(-1, other, out);
    ridge.addDifference(x, y, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    new SoftmaxHessian(design, layout, sweeper, indices(batch), probabilities(batch, x))
        .multiply(v, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    double[] p = probabilities(batch, x);
    return new SoftmaxHessian(design, layout, sweeper, indices(batch), p == known ? p.clone() : p);
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return SoftmaxPreconditioner.of(design, layout, probabilities(Batch.ALL, x), shift, seed);
  }

  @Override
  public ProximalNewton proximalNewton(double l1, double l2, LongConsumer work) {
    return new SoftmaxNewton(
        design,
        layout,
        x -> new SoftmaxHessian(design, layout, sweeper, null, probabilities(Batch.ALL, x)),
        traits().passCost(),
        l1,
        l2,
        work);
  }

  private double[] probabilities(Batch batch, double[] x) {
    if (batch.isAll() && Arrays.equals(x, knownPoint)) {
      return known;
    }
    double[] p = new double[count(batch) * classes];
    sweep(batch, x, p, null);
    return p;
  }

  /**
   * Returns the mean loss, and writes whichever of the probabilities and its gradient is wanted.
   */
  private double sweep(
      Batch batch, double[] x, double @Nullable [] p, double @Nullable [] gradient) {
    int[] rows = indices(batch);
    ScoreSweeper.Rule rule =
        (first, count, scores) -> {
          int[] own = new int[count];
          for (int r = 0; r < count; r++) {
            own[r] = labels[rows == null ? first + r : rows[first + r]];
          }
          return Softmax.toSlopes(design.engine(), scores, classes, own, p, first * classes);
        };
    return sweeper.run(x, rows, count(batch), rule, gradient);
  }

  @Override
  public Structure structure() {
    return layout.structure(terms(), ridge.l2());
  }

  @Override
  public Traits traits() {
    int n = count(Batch.ALL);
    double row = 2 * Costs.thinRow(design.engine(), design.rows(), classes) + classes * PER_SCORE;
    double pass = n * row + 4 * Traits.STREAMED * dimension();
    double entries = (double) dimension() * dimension();
    double form =
        classes * (classes - 1.0) / 2 * design.gramCost(n) + 4 * Traits.SCATTERED * entries;
    return Traits.of(pass, pass)
        .withMatrices(
            entries <= Matrix.MAX_ENTRIES ? form : Traits.NEVER,
            SoftmaxPreconditioner.cost(design, classes))
        .withBatches(Costs.smallestBatch(dimension(), row, n), Traits.Opening.NONE, 0)
        .withIntercepts(dimension() - layout.weights());
  }

  @Override
  public void close() {
    sweeper.close();
  }
}
