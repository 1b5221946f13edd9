package org.unsaddle.model.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Preconditioner;

/** For unknowns U, rows × rank: multiplies from the right by UᵀU plus a shift. */
public final class FactorPreconditioner implements Preconditioner {
  /** Keeps steps bounded along columns that have not grown yet. */
  private static final double RELATIVE_FLOOR = 1e-9;

  private final Matrix inverseRoot;
  private final Matrix in;
  private final Matrix out;
  private final double norm;

  private FactorPreconditioner(Engine engine, Matrix inverseRoot, Matrix in, double norm) {
    this.norm = norm;
    this.inverseRoot = inverseRoot;
    this.in = in;
    out = engine.matrix(in.rows(), in.columns());
  }

  /** Approximates weight·UᵀU + shift, or returns null if that is zero or not finite. */
  public static @Nullable Preconditioner of(
      Engine engine, double[] x, int rank, double weight, double shift) {
    Matrix u = engine.matrix(x.length / rank, rank);
    Matrix root = engine.matrix(rank, rank);
    u.write(x);
    root.syrk(weight, u, true, 0);
    double[] values = root.eigen();
    double largest = values[rank - 1];
    if (!(largest > 0 && Double.isFinite(largest))) {
      u.close();
      root.close();
      return null;
    }
    for (int j = 0; j < rank; j++) {
      double value = Math.max(values[j], RELATIVE_FLOOR * largest) + shift;
      root.rowRange(j, 1).scale(1 / Math.sqrt(value));
    }
    return new FactorPreconditioner(engine, root, u, largest + shift);
  }

  @Override
  public void solveLower(double[] v) {
    multiply(v, true);
  }

  @Override
  public void solveUpper(double[] v) {
    multiply(v, false);
  }

  private void multiply(double[] v, boolean transpose) {
    in.write(v);
    out.gemm(1, in, false, inverseRoot, transpose, 0);
    out.read(v);
  }

  @Override
  public double norm() {
    return norm;
  }

  @Override
  public void close() {
    inverseRoot.close();
    in.close();
    out.close();
  }
}
