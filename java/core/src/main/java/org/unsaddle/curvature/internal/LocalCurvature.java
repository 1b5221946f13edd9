package org.unsaddle.curvature.internal;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * The Hessian at one point, examined by the cheapest sound method: Cholesky on the formed matrix
 * for small d, randomised Lanczos otherwise.
 */
public final class LocalCurvature implements AutoCloseable {
  /** The products that a Lanczos certificate typically takes. */
  private static final double TYPICAL_PRODUCTS = 400;

  /** A proof is worth this many nanoseconds even where Lanczos would be quicker. */
  private static final double NEGLIGIBLE_COST = 2e7;

  private static final int LARGEST_FORMED = 6000;

  private final Hessian hessian;
  private final Traits traits;
  private final Engine engine;
  private final double formCost;
  private final boolean dense;
  private final boolean negligible;
  private @Nullable Matrix formed;

  /** Takes over {@code hessian}, and closes it. */
  public LocalCurvature(Hessian hessian, Traits traits, Engine engine) {
    this.hessian = hessian;
    this.traits = traits;
    this.engine = engine;
    double d = hessian.dimension();
    formCost = traits.formCost() < Traits.NEVER ? traits.formCost() : d * traits.productCost();
    double denseCost = formCost + d * d * d / 3 * Traits.blocked(engine);
    double lanczosCost = TYPICAL_PRODUCTS * (traits.productCost() + 2 * d);
    negligible = denseCost <= NEGLIGIBLE_COST;
    dense = d <= LARGEST_FORMED && denseCost <= Math.max(lanczosCost, NEGLIGIBLE_COST);
  }

  /** Whether the Hessian is worth forming. */
  public boolean isDense() {
    return dense;
  }

  /** Whether forming and factoring it costs too little to weigh. */
  public boolean isNegligible() {
    return negligible;
  }

  /** The cost of forming it, in the units of {@link Traits}. */
  public double formCost() {
    return formCost;
  }

  /** The error of the Hessian, which {@link #check} counts against its tolerance. */
  public double error() {
    formIfCheap();
    return hessian.error();
  }

  /** The Hessian's product, through the formed matrix where that is cheaper. */
  public SymmetricOperator operator() {
    formIfCheap();
    return formed == null ? hessian : Hessian.of(hessian.dimension(), formed::symmetricMultiply);
  }

  /** The formed Hessian, which this object keeps and closes. */
  public Matrix matrix() {
    if (formed == null) {
      formed = hessian.form();
    }
    if (formed == null) {
      formed = formByProducts(hessian, engine);
    }
    return formed;
  }

  /**
   * Shows that λ_min ≥ −tolerance, or finds negative curvature.
   *
   * @param preconditioners gives an approximation of |H| + shift·I for a shift, or null
   */
  public Finding check(
      double tolerance,
      LanczosCheck lanczos,
      Function<Double, @Nullable Preconditioner> preconditioners) {
    if (hessian.floor() >= -tolerance) {
      return Finding.clear(Double.NaN, 0);
    }
    return dense ? checkByCholesky(tolerance) : checkByLanczos(tolerance, lanczos, preconditioners);
  }

  private Finding checkByCholesky(double tolerance) {
    double[] lowest = proveByBound(tolerance, true);
    if (lowest == null) {
      lowest = proveByBound(tolerance, false);
    }
    if (lowest != null) {
      return Finding.clear(Direction.measure(hessian, lowest).curvature(), 0);
    }
    Matrix matrix = matrix();
    return CholeskyCheck.run(matrix, operator(), tolerance, hessian);
  }

  private double @Nullable [] proveByBound(double tolerance, boolean rough) {
    try (Matrix bound = formed == null ? hessian.formLowerBound(tolerance, rough) : null) {
      return bound == null ? null : CholeskyCheck.prove(bound, tolerance - hessian.error());
    }
  }

  private Finding checkByLanczos(
      double tolerance,
      LanczosCheck lanczos,
      Function<Double, @Nullable Preconditioner> preconditioners) {
    double error = hessian.error();
    if (!Double.isFinite(error)) {
      return Finding.NON_FINITE;
    }
    double margin = tolerance - error;
    try (Preconditioner factor =
        isPreconditioned() && margin > 0 ? preconditioners.apply(margin) : null) {
      Finding finding =
          factor != null
              ? lanczos.runPreconditioned(hessian, factor, margin)
              : lanczos.run(hessian, margin, margin - Math.abs(margin) / 2);
      Direction direction = finding.direction();
      return direction != null && finding.outcome() == Finding.Outcome.NEGATIVE
          ? Finding.of(direction, error)
          : finding;
    }
  }

  private boolean isPreconditioned() {
    return traits.preconditionerCost() <= TYPICAL_PRODUCTS / 8 * traits.productCost();
  }

  private void formIfCheap() {
    if (dense && formCost <= TYPICAL_PRODUCTS / 8 * traits.productCost()) {
      matrix();
    }
  }

  /** The symmetric part of an operator's matrix, which the caller closes. */
  public static Matrix formByProducts(SymmetricOperator hessian, Engine engine) {
    int d = hessian.dimension();
    double[] entries = new double[d * d];
    double[] unit = new double[d];
    double[] column = new double[d];
    for (int j = 0; j < d; j++) {
      unit[j] = 1;
      hessian.multiply(unit, column);
      unit[j] = 0;
      for (int i = 0; i < d; i++) {
        entries[i * d + j] += column[i] / 2;
        entries[j * d + i] += column[i] / 2;
      }
    }
    Matrix matrix = engine.matrix(d, d);
    matrix.write(entries);
    return matrix;
  }

  @Override
  public void close() {
    if (formed != null) {
      formed.close();
    }
    hessian.close();
  }
}
