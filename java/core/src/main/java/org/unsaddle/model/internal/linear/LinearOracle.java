package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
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
import org.unsaddle.problem.internal.Sketch;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;

/** The mean loss of a linear model, plus l2 / 2 times the squared norm of its weights. */
public final class LinearOracle extends ModelOracle {
  /** A pass cheaper than this many nanoseconds is not worth a first stretch on a sample. */
  private static final double CHEAP_PASS = 1e6;

  private static final int LEAST_OPENING_ROWS = 2000;
  private static final int OPENING_ROWS_PER_UNKNOWN = 5;

  private final Design design;
  private final LossTerms terms;
  private final Ridge ridge;
  private final RowCurvatures curvatures;
  private final Structure structure;
  private final @Nullable LinearLoss loss;

  /** A built-in loss on these rows. The labels, one a row, are not copied. */
  public LinearOracle(
      Engine engine,
      RowMatrix rows,
      LinearLoss loss,
      double scale,
      double[] labels,
      boolean intercept,
      double l2) {
    this(Design.of(engine, rows, intercept, l2), loss, scale, labels);
  }

  private LinearOracle(Design design, LinearLoss loss, double scale, double[] labels) {
    this(
        design,
        new LossTerms.Fused(
            new LinearKernels(design.kernels(), loss, scale, labels, design.intercept())),
        loss);
  }

  /** The {@code loss} is null if it is a user's. */
  LinearOracle(Design design, LossTerms terms, @Nullable LinearLoss loss) {
    super(design.rows().rows(), design.dimension());
    this.loss = loss;
    structure = loss == null ? Structure.NONE : loss.structure(terms(), design.ridge().l2());
    this.design = design;
    this.terms = terms;
    ridge = design.ridge();
    curvatures = new RowCurvatures(terms, design.rows().rows());
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    double mean =
        batch.isAll()
            ? curvatures.gradient(x, gradient)
            : terms.gradient(x, indices(batch), count(batch), gradient);
    ridge.addProduct(x, gradient);
    return mean + ridge.value(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return terms.value(x, indices(batch), count(batch)) + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    terms.difference(x, y, indices(batch), count(batch), out);
    ridge.addDifference(x, y, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    terms.hessianProduct(x, v, indices(batch), count(batch), out);
    ridge.addProduct(v, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    double[] weights;
    if (batch.isAll()) {
      weights = curvatures.at(x).clone();
    } else {
      weights = new double[count(batch)];
      terms.curvatures(x, indices(batch), weights.length, weights);
    }
    new VectorKernels(design.engine()).scale(1.0 / weights.length, weights);
    return new LinearHessian(design, indices(batch), weights);
  }

  @Override
  public @Nullable Sketch sketchAt(double[] x, int most, long seed) {
    int n = count(Batch.ALL);
    WeightedRows kept =
        new WeightedRows(null, curvatures.at(x), n)
            .thinned(most, new SplittableRandom(seed).nextDouble());
    if (kept.count() == 0) {
      return null;
    }
    double[] weights = Arrays.copyOf(kept.weights(), kept.count());
    new VectorKernels(design.engine()).scale(1.0 / n, weights);
    return new Sketch(new LinearHessian(design, kept.batch(), weights), kept.count());
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    double[] weights = curvatures.take(x);
    GramPreconditioners.toWeights(x, weights);
    Vectors.scale(1.0 / weights.length, weights);
    return new GramPreconditioners(design).build(weights, null, shift, seed);
  }

  @Override
  public @Nullable ProximalNewton proximalNewton(double l1, double l2, LongConsumer work) {
    return loss != null && loss.isConvex()
        ? new WorkingSetNewton(design, curvatures, loss == LinearLoss.SQUARED, l1, l2, work)
        : null;
  }

  @Override
  public @Nullable Preconditioner preconditioner(Batch batch, double[] x, double shift, long seed) {
    if (batch.isAll()) {
      return preconditioner(x, shift, seed);
    }
    double[] weights = new double[batch.count()];
    terms.curvatures(x, batch.indices(), weights.length, weights);
    Arrays.setAll(weights, k -> Math.abs(weights[k]) / weights.length);
    return new GramPreconditioners(design).build(weights, batch.indices(), shift, seed);
  }

  @Override
  public double[] termCurvatures(double[] x) {
    return curvatures.at(x);
  }

  @Override
  public Structure structure() {
    return structure;
  }

  @Override
  public Traits traits() {
    int n = count(Batch.ALL);
    double product = design.passCost();
    boolean custom = terms instanceof CustomTerms;
    boolean formable = (long) dimension() * dimension() <= Matrix.MAX_ENTRIES;
    long sample = Math.max(LEAST_OPENING_ROWS, (long) OPENING_ROWS_PER_UNKNOWN * dimension());
    boolean opens = !design.rows().isSparse() && n >= 6 * sample && product > CHEAP_PASS;
    Traits traits =
        Traits.of(custom ? 2 * product : product, product)
            .withMatrices(
                formable ? design.gramCost(n) : Traits.NEVER,
                new GramPreconditioners(design).cost())
            .withBatches(
                Costs.smallestBatch(dimension(), Costs.fusedRow(design.engine(), design.rows()), n),
                opens ? Traits.Opening.SAMPLE : Traits.Opening.NONE,
                opens ? (int) sample : 0)
            .withIntercepts(design.intercept() ? 1 : 0);
    return custom ? traits.withUserCode() : traits;
  }
}
