package org.unsaddle.linalg.internal.dense;

import org.bytedeco.openblas.global.openblas;

/** The bundled OpenBLAS, through its Pointer overloads: the others copy their arrays. */
final class OpenBlas implements Blas {
  static final OpenBlas INSTANCE = new OpenBlas();

  private static final int BY_ROWS = openblas.CblasRowMajor;
  private static final int LOWER = openblas.CblasLower;
  private static final int NON_UNIT = openblas.CblasNonUnit;

  /** LAPACKE would transpose a row-major matrix into a copy. */
  private static final int BY_COLUMNS = openblas.LAPACK_COL_MAJOR;

  private static final byte UPPER = 'U';
  private static final byte VECTORS = 'V';
  private static final byte NO_VECTORS = 'N';
  private static final byte BY_INDEX = 'I';

  private OpenBlas() {}

  @Override
  public void gemm(
      double alpha,
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c) {
    int depth = transposeA ? a.rows() : a.columns();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      openblas.cblas_dgemm(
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
  public void syrk(double alpha, Matrix a, boolean transpose, double beta, Matrix c) {
    int depth = transpose ? a.rows() : a.columns();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      openblas.cblas_dsyrk(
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
  public void scale(double factor, Matrix a) {
    // A product of depth 0 only scales, and unlike dscal takes a stride between rows.
    gemm(0, a.block(0, 0, a.rows(), 0), false, a, false, factor, a);
  }

  @Override
  public void gemv(Matrix a, boolean transpose, double[] x, double[] out) {
    int inputs = transpose ? a.rows() : a.columns();
    int outputs = transpose ? a.columns() : a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(inputs + outputs);
      openblas.cblas_dgemv(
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
  public void symv(Matrix a, double[] x, double[] out) {
    int n = a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(2 * n);
      openblas.cblas_dsymv(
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
  public void trsv(Matrix lower, boolean transpose, double[] x) {
    int n = lower.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(n);
      openblas.cblas_dtrsv(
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
  public void trsm(Matrix lower, Matrix b) {
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      openblas.cblas_dtrsm(
          BY_ROWS,
          openblas.CblasRight,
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
  public boolean potrf(Matrix a) {
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      return openblas.LAPACKE_dpotrf_work(BY_COLUMNS, UPPER, a.rows(), call.at(a), a.stride()) == 0;
    }
  }

  @Override
  public double[] eigen(Matrix a) {
    int n = a.rows();
    double[] values = new double[n];
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(n);
      Blas.requireConverged(
          "dsyevd",
          openblas.LAPACKE_dsyevd(
              BY_COLUMNS, VECTORS, UPPER, n, call.at(a), a.stride(), call.scratch(0)));
      call.copyOut(0, values, n);
    }
    return values;
  }

  @Override
  public double smallestEigenpair(Matrix a, double[] vector) {
    int n = a.rows();
    try (OpenBlasCall call = OpenBlasCall.begin()) {
      call.reserve(3 * n + 1);
      int info =
          openblas.LAPACKE_dsyevx(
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
    return transpose ? openblas.CblasTrans : openblas.CblasNoTrans;
  }
}
