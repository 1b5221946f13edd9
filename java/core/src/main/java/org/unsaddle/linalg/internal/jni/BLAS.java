package org.unsaddle.linalg.internal.jni;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;

/**
 * The routines of our private OpenBLAS, as JavaCPP's preset declares them. native/Isolate.java
 * writes this class's name over the preset's, so its length is fixed, and keeps only the routines
 * named here. It is a Pointer because the library records the sizes of its callback types under it.
 */
public final class BLAS extends Pointer {
  public static final int BY_ROWS = 101;
  public static final int BY_COLUMNS = 102;
  public static final int PLAIN = 111;
  public static final int TRANSPOSED = 112;
  public static final int LOWER = 122;
  public static final int NON_UNIT = 131;
  public static final int RIGHT = 142;
  public static final byte UPPER = 'U';
  public static final byte VECTORS = 'V';
  public static final byte BY_INDEX = 'I';

  private BLAS() {}

  /** Sets the number of threads: the preset binds no such routine, so this entry is redirected. */
  public static native void LAPACKE_set_nancheck(int threads);

  public static native void cblas_dgemm(
      int order,
      int transA,
      int transB,
      int m,
      int n,
      int k,
      double alpha,
      DoublePointer a,
      int lda,
      DoublePointer b,
      int ldb,
      double beta,
      DoublePointer c,
      int ldc);

  public static native void cblas_dsyrk(
      int order,
      int uplo,
      int trans,
      int n,
      int k,
      double alpha,
      DoublePointer a,
      int lda,
      double beta,
      DoublePointer c,
      int ldc);

  public static native void cblas_dgemv(
      int order,
      int trans,
      int m,
      int n,
      double alpha,
      DoublePointer a,
      int lda,
      DoublePointer x,
      int incx,
      double beta,
      DoublePointer y,
      int incy);

  public static native void cblas_dsymv(
      int order,
      int uplo,
      int n,
      double alpha,
      DoublePointer a,
      int lda,
      DoublePointer x,
      int incx,
      double beta,
      DoublePointer y,
      int incy);

  public static native void cblas_dtrsv(
      int order,
      int uplo,
      int trans,
      int diag,
      int n,
      DoublePointer a,
      int lda,
      DoublePointer x,
      int incx);

  public static native void cblas_dtrsm(
      int order,
      int side,
      int uplo,
      int trans,
      int diag,
      int m,
      int n,
      double alpha,
      DoublePointer a,
      int lda,
      DoublePointer b,
      int ldb);

  public static native int LAPACKE_dpotrf_work(
      int layout, byte uplo, int n, DoublePointer a, int lda);

  public static native int LAPACKE_dsyevd(
      int layout, byte jobz, byte uplo, int n, DoublePointer a, int lda, DoublePointer w);

  public static native int LAPACKE_dsyevx(
      int layout,
      byte jobz,
      byte range,
      byte uplo,
      int n,
      DoublePointer a,
      int lda,
      double vl,
      double vu,
      int il,
      int iu,
      double abstol,
      IntPointer m,
      DoublePointer w,
      DoublePointer z,
      int ldz,
      IntPointer ifail);
}
