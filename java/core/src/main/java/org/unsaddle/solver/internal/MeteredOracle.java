package org.unsaddle.solver.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.DifferenceGradient;
import org.unsaddle.problem.internal.DifferenceHessian;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Sketch;
import org.unsaddle.problem.internal.Traits;

/**
 * The oracle that drivers and the certificate see. It books every evaluation, supplies by
 * differences what the problem lacks, and remembers the last full gradient so that nobody pays for
 * it twice.
 */
final class MeteredOracle implements Oracle {
  private final Oracle problem;
  private final Meter meter;
  private final Engine engine;
  private final Traits traits;
  private final @Nullable DifferenceGradient differences;
  private final double[] knownPoint;
  private final double[] knownGradient;
  private double knownValue = Double.NaN;
  private double[] ahead = new double[0];
  private double[] behind = new double[0];
  private double[] spareGradient = new double[0];

  MeteredOracle(Oracle problem, Meter meter, Engine engine) {
    this.problem = problem;
    this.meter = meter;
    this.engine = engine;
    int d = problem.dimension();
    Traits given = problem.traits();
    traits =
        problem.hasExactHessian()
            ? given
            : given.withMatrices(2.0 * d * given.productCost(), given.preconditionerCost());
    knownPoint = new double[d];
    knownGradient = new double[d];
    differences = problem.kind() == Kind.VALUES_ONLY ? new DifferenceGradient(this) : null;
  }

  @Override
  public int dimension() {
    return knownPoint.length;
  }

  @Override
  public Kind kind() {
    return problem.kind();
  }

  @Override
  public long terms() {
    return problem.terms();
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    if (batch.isAll() && !Double.isNaN(knownValue) && Arrays.equals(x, knownPoint)) {
      meter.spend(Meter.Work.GRADIENTS, 0);
      Vectors.copy(knownGradient, gradient);
      return knownValue;
    }
    double value;
    if (differences == null) {
      meter.spend(Meter.Work.GRADIENTS, batch.sizeOf(terms()));
      value = problem.evaluate(batch, x, gradient);
    } else {
      value = value(batch, x);
      differences.compute(x, gradient);
    }
    if (batch.isAll()) {
      Vectors.copy(x, knownPoint);
      Vectors.copy(gradient, knownGradient);
      knownValue = value;
    }
    return value;
  }

  /** An estimate from above of the error in a full gradient: 0 unless it is a difference. */
  double gradientError(double[] x, double value, double[] gradient) {
    return differences == null ? 0 : differences.error(x, value, gradient);
  }

  @Override
  public double value(Batch batch, double[] x) {
    meter.spend(Meter.Work.VALUES, batch.sizeOf(terms()));
    return problem.value(batch, x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    if (differences == null) {
      meter.spend(Meter.Work.GRADIENTS, 2 * batch.sizeOf(terms()));
      problem.gradientDifference(batch, x, y, out);
      return;
    }
    spareGradient = sized(spareGradient);
    differences.compute(x, out);
    differences.compute(y, spareGradient);
    Vectors.axpy(-1, spareGradient, out);
  }

  @Override
  public boolean hasExactHessian() {
    return problem.hasExactHessian();
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    if (hasExactHessian()) {
      meter.spend(Meter.Work.PRODUCTS, batch.sizeOf(terms()));
      problem.hessianProduct(batch, x, v, out);
      return;
    }
    ahead = sized(ahead);
    behind = sized(behind);
    DifferenceHessian.product(this, batch, x, v, DifferenceHessian.RADIUS, ahead, behind, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    if (hasExactHessian()) {
      return new MeteredHessian(problem.hessianAt(batch, x), batch.sizeOf(terms()));
    }
    double noise = differences == null ? 0 : DifferenceGradient.rounding(x.length, value(batch, x));
    return new DifferenceHessian(this, batch, x, engine, noise);
  }

  @Override
  public @Nullable Sketch sketchAt(double[] x, int most, long seed) {
    Sketch sketch = problem.sketchAt(x, most, seed);
    return sketch == null
        ? null
        : new Sketch(new MeteredHessian(sketch.hessian(), sketch.terms()), sketch.terms());
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    meter.spend(Meter.Work.PRODUCTS, 0);
    return problem.preconditioner(x, shift, seed);
  }

  @Override
  public @Nullable String whyNotFinite(double[] x) {
    return problem.whyNotFinite(x);
  }

  private double[] sized(double[] buffer) {
    return buffer.length == 0 ? new double[dimension()] : buffer;
  }

  private final class MeteredHessian implements Hessian {
    private final Hessian hessian;
    private final long size;

    MeteredHessian(Hessian hessian, long size) {
      this.hessian = hessian;
      this.size = size;
    }

    @Override
    public int dimension() {
      return hessian.dimension();
    }

    @Override
    public void multiply(double[] v, double[] out) {
      meter.spend(Meter.Work.PRODUCTS, size);
      hessian.multiply(v, out);
    }

    @Override
    public @Nullable Matrix form() {
      meter.spend(Meter.Work.PRODUCTS, traits.formCost() < Traits.NEVER ? size : 0);
      return hessian.form();
    }

    @Override
    public @Nullable Matrix formLowerBound(double tolerance, boolean rough) {
      meter.spend(Meter.Work.PRODUCTS, !rough && traits.formCost() < Traits.NEVER ? size : 0);
      return hessian.formLowerBound(tolerance, rough);
    }

    @Override
    public double floor() {
      return hessian.floor();
    }

    @Override
    public double error() {
      return hessian.error();
    }

    @Override
    public void close() {
      hessian.close();
    }
  }
}
