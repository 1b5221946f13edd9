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
    dense = d <= LARGEST_FORMED && denseCost <= Math.max(lanczosCost, NEGLIGIBLE_COST);
  }

  /** Whether {@link #check} resolves a tolerance far below ‖H‖ at little extra cost. */
  public boolean resolvesFinely() {
    return dense || isPreconditioned();
  }

  /**
   * The size of the Hessian at {@code x}, the point where it was taken, which has this gradient.
   */
  public CurvatureScale scale(double[] x, double[] gradient) {
    return CurvatureScale.measure(operator(), x, gradient, engine);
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

  /** The Hessian itself, which this object keeps and closes. */
  public Hessian hessian() {
    return hessian;
  }

  /** The formed Hessian, which this object keeps and closes. */
  public Matrix matrix() {
    if (formed == null) {
      formed = hessian.form();
    }
    if (formed == null) {
      formed = formByProducts();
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

  /**
   * As {@link #check}, but where that costs little it also reports curvature as slight as {@code
   * -faint}, which is inside the tolerance.
   */
  public Finding checkClosely(
      double tolerance,
      double faint,
      LanczosCheck lanczos,
      Function<Double, @Nullable Preconditioner> preconditioners) {
    if (dense || hessian.floor() >= -faint) {
      return check(faint, lanczos, preconditioners);
    }
    return isPreconditioned()
        ? check(tolerance, lanczos, preconditioners)
        : lanczos.run(hessian, tolerance - hessian.error(), faint);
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
    return CholeskyCheck.run(matrix, operator(), tolerance, hessian.error());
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

  private Matrix formByProducts() {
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
