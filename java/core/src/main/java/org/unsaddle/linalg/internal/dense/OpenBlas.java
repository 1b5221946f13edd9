package org.unsaddle.linalg.internal.dense;

import static org.unsaddle.linalg.internal.jni.BLAS.BY_COLUMNS;
import static org.unsaddle.linalg.internal.jni.BLAS.BY_INDEX;
import static org.unsaddle.linalg.internal.jni.BLAS.BY_ROWS;
import static org.unsaddle.linalg.internal.jni.BLAS.LOWER;
import static org.unsaddle.linalg.internal.jni.BLAS.NON_UNIT;
import static org.unsaddle.linalg.internal.jni.BLAS.UPPER;
import static org.unsaddle.linalg.internal.jni.BLAS.VECTORS;

import org.unsaddle.linalg.internal.jni.BLAS;

/** Our OpenBLAS. LAPACKE is called by columns, as it would transpose rows into a copy. */
final class OpenBlas implements Blas {
  static final OpenBlas INSTANCE = new OpenBlas();

  private OpenBlas() {}

  @Override
  public void gemm(
      double alpha,
      MatrixView a,
      boolean transposeA,
      MatrixView b,
      boolean transposeB,
      double beta,
      MatrixView c) {
    int depth = transposeA ? a.rows() : a.columns();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      BLAS.cblas_dgemm(
          BY_ROWS,
          flag(transposeA),
          flag(transposeB),
          c.rows(),
          c.columns(),
          depth,
          alpha,
          call.at(a),
          a.stride(),
          call.at(b),
          b.stride(),
          beta,
          call.at(c),
          c.stride());
    }
  }

  @Override
  public void syrk(double alpha, MatrixView a, boolean transpose, double beta, MatrixView c) {
    int depth = transpose ? a.rows() : a.columns();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      BLAS.cblas_dsyrk(
          BY_ROWS,
          LOWER,
          flag(transpose),
          c.rows(),
          depth,
          alpha,
          call.at(a),
          a.stride(),
          beta,
          call.at(c),
          c.stride());
    }
  }

  @Override
  public void scale(double factor, MatrixView a) {
    // A product of depth 0 only scales, and unlike dscal takes a stride between rows.
    gemm(0, a.block(0, 0, a.rows(), 0), false, a, false, factor, a);
  }

  @Override
  public void gemv(MatrixView a, boolean transpose, double[] x, double[] out) {
    int inputs = transpose ? a.rows() : a.columns();
    int outputs = transpose ? a.columns() : a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(inputs + outputs);
      BLAS.cblas_dgemv(
          BY_ROWS,
          flag(transpose),
          a.rows(),
          a.columns(),
          1,
          call.at(a),
          a.stride(),
          call.copyIn(x, inputs, 0),
          1,
          1,
          call.copyIn(out, outputs, inputs),
          1);
      call.copyOut(inputs, out, outputs);
    }
  }

  @Override
  public void symv(MatrixView a, double[] x, double[] out) {
    int n = a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(2 * n);
      BLAS.cblas_dsymv(
          BY_ROWS,
          LOWER,
          n,
          1,
          call.at(a),
          a.stride(),
          call.copyIn(x, n, 0),
          1,
          1,
          call.copyIn(out, n, n),
          1);
      call.copyOut(n, out, n);
    }
  }

  @Override
  public void trsv(MatrixView lower, boolean transpose, double[] x) {
    int n = lower.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(n);
      BLAS.cblas_dtrsv(
          BY_ROWS,
          LOWER,
          flag(transpose),
          NON_UNIT,
          n,
          call.at(lower),
          lower.stride(),
          call.copyIn(x, n, 0),
          1);
      call.copyOut(0, x, n);
    }
  }

  @Override
  public void trsm(MatrixView lower, MatrixView b) {
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      BLAS.cblas_dtrsm(
          BY_ROWS,
          BLAS.RIGHT,
          LOWER,
          flag(true),
          NON_UNIT,
          b.rows(),
          b.columns(),
          1,
          call.at(lower),
          lower.stride(),
          call.at(b),
          b.stride());
    }
  }

  @Override
  public boolean potrf(MatrixView a) {
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      return BLAS.LAPACKE_dpotrf_work(BY_COLUMNS, UPPER, a.rows(), call.at(a), a.stride()) == 0;
    }
  }

  @Override
  public double[] eigen(MatrixView a) {
    int n = a.rows();
    double[] values = new double[n];
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(n);
      Blas.requireConverged(
          "dsyevd",
          BLAS.LAPACKE_dsyevd(
              BY_COLUMNS, VECTORS, UPPER, n, call.at(a), a.stride(), call.scratch(0)));
      call.copyOut(0, values, n);
    }
    return values;
  }

  @Override
  public double smallestEigenpair(MatrixView a, double[] vector) {
    int n = a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(3 * n + 1);
      int info =
          BLAS.LAPACKE_dsyevx(
              BY_COLUMNS,
              VECTORS,
              BY_INDEX,
              UPPER,
              n,
              call.at(a),
              a.stride(),
              0,
              0,
              1,
              1,
              BISECTION_TOLERANCE,
              call.integers(3 * n),
              call.scratch(0),
              call.scratch(n),
              n,
              call.integers(2 * n));
      Blas.requireConverged("dsyevx", info);
      call.copyOut(n, vector, n);
      return call.get(0);
    }
  }

  private static int flag(boolean transpose) {
    return transpose ? BLAS.TRANSPOSED : BLAS.PLAIN;
  }
}
