package org.unsaddle.solver.internal.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.ForwardingHessian;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.SchurComplement;
import org.unsaddle.problem.internal.Sketch;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.problem.internal.difference.DifferenceGradient;
import org.unsaddle.problem.internal.difference.DifferenceHessian;
import org.unsaddle.problem.internal.difference.DifferenceResiduals;
import org.unsaddle.problem.internal.difference.ValueHessian;
import org.unsaddle.problem.internal.proximal.Domain;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * The oracle that drivers and the certificate see. It books every evaluation, keeps every point
 * within the bounds, supplies by differences what the problem lacks, and remembers the last full
 * gradient so that nobody pays for it twice.
 */
final class MeteredOracle implements Oracle {
  private final Oracle problem;
  private final Meter meter;
  private final Engine engine;
  private final ProximalTerm term;
  private final Domain domain;
  private final Traits traits;
  private final @Nullable DifferenceGradient differences;
  private final @Nullable Residuals residuals;
  private final double[] knownPoint;
  private final double[] knownGradient;
  private double knownValue = Double.NaN;
  private double[] ahead = new double[0];
  private double[] behind = new double[0];
  private double[] spareGradient = new double[0];

  MeteredOracle(Oracle problem, ProximalTerm term, Meter meter, Engine engine) {
    this.term = term;
    domain = new Domain(term, problem.dimension());
    this.problem = problem;
    this.meter = meter;
    this.engine = engine;
    int d = problem.dimension();
    Traits given = problem.traits();
    boolean byValues = problem.kind() == Kind.VALUES_ONLY && d <= ValueHessian.MOST_UNKNOWNS;
    // A Hessian from values is formed as it is taken.
    double formCost = byValues ? 0 : 2.0 * d * given.productCost();
    traits =
        problem.hasExactHessian()
            ? given
            : given.withMatrices(formCost, given.preconditionerCost());
    knownPoint = new double[d];
    knownGradient = new double[d];
    differences = problem.kind() == Kind.VALUES_ONLY ? new DifferenceGradient(this, term) : null;
    residuals = MeteredResiduals.of(problem, term, meter);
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
      value = given(batch, domain.inside(x), gradient);
      // A root or an entropy has an infinite slope on its bound, and a finite one just inside.
      for (int i = 0;
          i < Domain.TRIES
              && term.hasBounds()
              && Double.isFinite(value)
              && !Vectors.isFinite(gradient);
          i++) {
        given(batch, domain.offBounds(x, i), gradient);
      }
    } else if (residuals instanceof DifferenceResiduals squares) {
      value = squares.evaluate(x, gradient);
    } else {
      value = differences.compute(x, gradient);
    }
    if (batch.isAll()) {
      Vectors.copy(x, knownPoint);
      Vectors.copy(gradient, knownGradient);
      knownValue = value;
    }
    return value;
  }

  private double given(Batch batch, double[] x, double[] gradient) {
    meter.spend(Meter.Work.GRADIENTS, batch.sizeOf(terms()));
    return isNowhere(x) ? Double.NaN : problem.evaluate(batch, x, gradient);
  }

  @Override
  public SlopeErrors refineGradient(double[] x, double[] gradient) {
    if (differences == null || !Vectors.isFinite(gradient)) {
      return SlopeErrors.NONE;
    }
    knownValue = Double.NaN;
    return residuals instanceof DifferenceResiduals squares
        ? squares.refine(x, gradient)
        : differences.calibrate(x, gradient);
  }

  @Override
  public @Nullable Residuals residuals() {
    return residuals;
  }

  @Override
  public @Nullable String whyNotFinite(double[] x) {
    return problem.whyNotFinite(domain.inside(x));
  }

  @Override
  public Structure structure() {
    Structure structure = problem.structure();
    Structure.Factorisation given = structure.factorisation();
    return given == null
        ? structure
        : Structure.of(
            new Structure.Factorisation(
                given.rank(),
                given.l2(),
                (v, out) -> {
                  meter.spend(Meter.Work.PRODUCTS, terms());
                  given.product().accept(v, out);
                },
                Hessian.of(
                    given.covariance().dimension(),
                    (v, out) -> {
                      meter.spend(Meter.Work.PRODUCTS, terms());
                      given.covariance().multiply(v, out);
                    }),
                given.vectorCost()));
  }

  @Override
  public double value(Batch batch, double[] x) {
    meter.spend(Meter.Work.VALUES, batch.sizeOf(terms()));
    return isNowhere(x) ? Double.NaN : problem.value(batch, domain.inside(x));
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    if (isNowhere(x) || isNowhere(y)) {
      Arrays.fill(out, Double.NaN);
      return;
    }
    if (differences == null) {
      meter.spend(Meter.Work.GRADIENTS, 2 * batch.sizeOf(terms()));
      problem.gradientDifference(batch, domain.inside(x), domain.alsoInside(y), out);
      if (!term.hasBounds() || Vectors.isFinite(out)) {
        return;
      }
    }
    spareGradient = sized(spareGradient);
    evaluate(batch, x, out);
    evaluate(batch, y, spareGradient);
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
      problem.hessianProduct(batch, domain.inside(x), v, out);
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
    if (differences != null && x.length <= ValueHessian.MOST_UNKNOWNS) {
      return residuals instanceof DifferenceResiduals squares
          ? squares.hessianAt(x, engine)
          : new ValueHessian(this, x, differences, term, engine);
    }
    spareGradient = sized(spareGradient);
    return new DifferenceHessian(this, batch, x, evaluate(batch, x, spareGradient), term, engine);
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

  /** The problem's own method for the run's term, with its work booked. */
  @Nullable ProximalNewton ownMethod() {
    return term.l1(0) > 0
        ? problem.proximalNewton(
            term.l1(0), term.l2(0), rows -> meter.spend(Meter.Work.PRODUCTS, rows))
        : null;
  }

  @Override
  public @Nullable Preconditioner preconditioner(Batch batch, double[] x, double shift, long seed) {
    meter.spend(Meter.Work.PRODUCTS, batch.isAll() ? 0 : batch.count());
    return problem.preconditioner(batch, x, shift, seed);
  }

  @Override
  public double @Nullable [] termCurvatures(double[] x) {
    return problem.termCurvatures(x);
  }

  @Override
  public @Nullable AdamState adamState(double[] start) {
    AdamState state = problem.adamState(start);
    return state == null ? null : new MeteredAdamState(state, meter);
  }

  /** NaN lies within no bounds. */
  private boolean isNowhere(double[] x) {
    return term.hasBounds() && !Vectors.isFinite(x);
  }

  private double[] sized(double[] buffer) {
    return buffer.length == 0 ? new double[dimension()] : buffer;
  }

  private record MeteredAdamState(AdamState state, Meter meter) implements AdamState {
    @Override
    public double step(Batch batch, double stepSize, double averaging) {
      meter.spend(Meter.Work.GRADIENTS, batch.count());
      return state.step(batch, stepSize, averaging);
    }

    @Override
    public double[] average() {
      return state.average();
    }
  }

  private record MeteredComplement(SchurComplement complement, Meter meter, long size)
      implements SchurComplement {
    @Override
    public int dimension() {
      return complement.dimension();
    }

    @Override
    public void multiply(double[] v, double[] out) {
      meter.spend(Meter.Work.PRODUCTS, size);
      complement.multiply(v, out);
    }

    @Override
    public double[] lift(double[] v) {
      meter.spend(Meter.Work.PRODUCTS, size);
      return complement.lift(v);
    }

    @Override
    public void close() {
      complement.close();
    }
  }

  private final class MeteredHessian extends ForwardingHessian {
    private final Hessian unmetered;
    private final long size;

    MeteredHessian(Hessian hessian, long size) {
      super(hessian);
      unmetered = hessian;
      this.size = size;
    }

    @Override
    public void multiply(double[] v, double[] out) {
      meter.spend(Meter.Work.PRODUCTS, size);
      super.multiply(v, out);
    }

    @Override
    public @Nullable SchurComplement schurComplement(double share) {
      SchurComplement complement = unmetered.schurComplement(share);
      return complement == null ? null : new MeteredComplement(complement, meter, size);
    }

    @Override
    public @Nullable Matrix form() {
      meter.spend(Meter.Work.PRODUCTS, traits.formCost() < Traits.NEVER ? size : 0);
      return super.form();
    }

    @Override
    public @Nullable Matrix formPart(int[] unknowns) {
      meter.spend(Meter.Work.PRODUCTS, size);
      return super.formPart(unknowns);
    }

    @Override
    public @Nullable Matrix formLowerBound(double tolerance, boolean rough) {
      meter.spend(Meter.Work.PRODUCTS, !rough && traits.formCost() < Traits.NEVER ? size : 0);
      return super.formLowerBound(tolerance, rough);
    }
  }
}
