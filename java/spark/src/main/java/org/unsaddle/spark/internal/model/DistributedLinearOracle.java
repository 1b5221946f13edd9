package org.unsaddle.spark.internal.model;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Preconditioners;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.model.internal.lasso.ReducedQuadratic;
import org.unsaddle.model.internal.linear.GramPreconditioners;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.spark.internal.model.RowTerms.Curvature;
import org.unsaddle.spark.internal.rows.Shards;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/**
 * A linear model on distributed rows. Each full gradient brings what curvature is cheap beside a
 * round trip, so that the preconditioner and the certificate often need no round of their own.
 */
final class DistributedLinearOracle extends ModelOracle {

  private final Shards shards;
  private final RowTerms terms;
  private final Ridge ridge;
  private final Engine engine;
  private final Backend backend;
  private final LinearPlan plan;
  private final int d;
  private @Nullable Evaluation last;

  /** The means of {@link RowTerms#derivatives} at a point. */
  private record Evaluation(double[] x, Curvature curvature, double[] means) {}

  /** Opens the model for one solve. */
  DistributedLinearOracle(Shards shards, RowTerms terms, double l2, Engine engine) {
    super(shards.sizes().rows(), terms.dimension());
    this.shards = shards;
    this.terms = terms;
    this.engine = engine;
    backend = shards.backendFor(engine);
    plan = LinearPlan.of(shards.sizes(), terms, Traits.blocked(engine));
    d = terms.dimension();
    ridge = new Ridge(engine, l2, d - terms.intercepts());
  }

  @Override
  public Structure structure() {
    return terms.structure(terms(), ridge.l2());
  }

  @Override
  public Traits traits() {
    return plan.traits();
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    Curvature curvature = batch.isAll() ? plan.withGradient() : Curvature.NONE;
    double[] means = derivatives(batch, x, curvature);
    System.arraycopy(means, 0, gradient, 0, d);
    ridge.addProduct(x, gradient);
    return means[d] + ridge.value(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return derivatives(batch, x, Curvature.NONE)[d] + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    Vectors.copy(mean(batch, terms.difference(), x, y), out);
    ridge.addDifference(x, y, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    Vectors.copy(mean(batch, terms.product(), x, v), out);
    ridge.addProduct(v, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    return new DistributedHessian(batch, x);
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    if (!plan.formable()) {
      return diagonal(x, shift);
    }
    Batch batch = new Batch(terms()).draw(new SplittableRandom(seed), plan.sample());
    double[] means = derivatives(batch, x, Curvature.MATRIX);
    if (Arrays.stream(means, d + 1, means.length).allMatch(entry -> entry == 0)) {
      return null;
    }
    // Near a minimum the Hessian itself can be factored, and converges much faster.
    Preconditioner newton = batch.isAll() && !terms.isConvex() ? factor(means, -1, shift) : null;
    return newton != null ? newton : factor(means, 1, shift);
  }

  /** Where a round can carry the Hessian, the driver solves each step's subproblem. */
  @Override
  public @Nullable ProximalNewton proximalNewton(double l1, double l2, LongConsumer work) {
    if (!plan.formable() || !terms.isConvex()) {
      return null;
    }
    int[] columns = IntStream.range(0, ridge.count()).toArray();
    return (x, gradient, damping, tolerance, target) -> {
      work.accept(plan.withGradient() == Curvature.MATRIX ? 0 : terms());
      double[] slopes = gradient.clone();
      new Ridge(engine, l2, columns.length).addProduct(x, slopes);
      try (Matrix hessian = matrix(derivatives(Batch.ALL, x, Curvature.MATRIX), 1)) {
        IntStream.range(0, d).forEach(j -> hessian.set(j, j, (1 + damping) * hessian.get(j, j)));
        Vectors.copy(x, target);
        ReducedQuadratic model = ReducedQuadratic.of(engine, columns, hessian, l2);
        return model == null ? Double.NaN : model.minimise(target, slopes, l1, tolerance, work);
      }
    };
  }

  private @Nullable Preconditioner factor(double[] means, double sign, double shift) {
    return Preconditioners.cholesky(
        () -> {
          Matrix matrix = matrix(means, sign);
          matrix.addToDiagonal(shift);
          return matrix;
        },
        1);
  }

  private @Nullable Preconditioner diagonal(double[] x, double shift) {
    double[] means = derivatives(Batch.ALL, x, Curvature.DIAGONAL);
    double[] diagonal = Arrays.copyOfRange(means, d + 1, 2 * d + 1);
    if (Vectors.maxAbs(diagonal) == 0 || !Vectors.isFinite(diagonal)) {
      return null;
    }
    if (terms.scores() > 1) {
      return GramPreconditioners.diagonal(diagonal, ridge, shift);
    }
    double[] sums = Arrays.copyOfRange(means, 2 * d + 1, means.length - 1);
    return GramPreconditioners.centred(
        engine, diagonal, sums, means[means.length - 1], ridge, shift);
  }

  /**
   * The penalised Hessian if {@code sign} is −1; with 1, each row's curvature counts as positive.
   */
  private Matrix matrix(double[] means, double sign) {
    int size = Triangles.size(d);
    double[] triangle = Arrays.copyOfRange(means, d + 1, d + 1 + size);
    for (int k = 0; !terms.isConvex() && k < size; k++) {
      triangle[k] += sign * means[d + 1 + size + k];
    }
    for (int j = 0; j < d; j++) {
      triangle[Triangles.size(j) + j] += ridge.curvature(j);
    }
    return Triangles.unpack(triangle, d, engine);
  }

  private double[] derivatives(Batch batch, double[] x, Curvature curvature) {
    if (batch.isAll()
        && last != null
        && (curvature == Curvature.NONE || curvature == last.curvature())
        && Arrays.equals(x, last.x())) {
      return last.means();
    }
    double[] means = mean(batch, terms.derivatives(curvature), x);
    if (batch.isAll()) {
      last = new Evaluation(x.clone(), curvature, means);
    }
    return means;
  }

  private double[] mean(Batch batch, Summand summand, double[]... vectors) {
    double[] sums = shards.sum(backend, batch, summand, vectors);
    Vectors.scale(1.0 / batch.sizeOf(terms()), sums);
    return sums;
  }

  private final class DistributedHessian implements Hessian {
    private final Batch batch;
    private final double[] x;
    private @Nullable Matrix formed;

    DistributedHessian(Batch batch, double[] x) {
      this.batch = batch;
      this.x = x;
    }

    @Override
    public int dimension() {
      return d;
    }

    @Override
    public void multiply(double[] v, double[] out) {
      if (formed == null && plan.withGradient() == Curvature.MATRIX) {
        formed = form();
      }
      if (formed == null) {
        hessianProduct(batch, x, v, out);
      } else {
        formed.symmetricMultiply(v, out);
      }
    }

    @Override
    public @Nullable Matrix form() {
      return plan.formable() ? matrix(derivatives(batch, x, Curvature.MATRIX), -1) : null;
    }

    @Override
    public double floor() {
      if (!terms.isConvex()) {
        return Double.NEGATIVE_INFINITY;
      }
      return terms.intercepts() > 0 ? 0 : ridge.l2();
    }

    @Override
    public void close() {
      if (formed != null) {
        formed.close();
      }
    }
  }
}
