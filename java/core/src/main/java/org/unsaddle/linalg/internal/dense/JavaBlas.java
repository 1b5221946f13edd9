package org.unsaddle.linalg.internal.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.lang.reflect.Method;
import org.netlib.util.intW;

/** Netlib's Java BLAS and LAPACK, but for large products. */
final class JavaBlas implements Blas {
  static final JavaBlas INSTANCE = new JavaBlas();

  private JavaBlas() {
    // F2J's jar has no module name to require, and build tools leave it on the class path.
    JavaBlas.class.getModule().addReads(LAPACK.class.getClassLoader().getUnnamedModule());
  }

  @Override
  public void gemm(
      double alpha,
      MatrixView a,
      boolean transposeA,
      MatrixView b,
      boolean transposeB,
      double beta,
      MatrixView c) {
    if (JavaProducts.suits(c)) {
      JavaProducts.multiply(alpha, a, transposeA, b, transposeB, beta, c, false);
      return;
    }
    int depth = transposeA ? a.rows() : a.columns();
    Level3.BLAS.dgemm(
        flag(transposeB),
        flag(transposeA),
        c.columns(),
        c.rows(),
        depth,
        alpha,
        b.array(),
        b.offset(),
        b.stride(),
        a.array(),
        a.offset(),
        a.stride(),
        beta,
        c.array(),
        c.offset(),
        c.stride());
  }

  @Override
  public void syrk(double alpha, MatrixView a, boolean transpose, double beta, MatrixView c) {
    if (JavaProducts.suits(c)) {
      JavaProducts.multiply(alpha, a, transpose, a, !transpose, beta, c, true);
      return;
    }
    int depth = transpose ? a.rows() : a.columns();
    Level3.BLAS.dsyrk(
        "U",
        flag(!transpose),
        c.rows(),
        depth,
        alpha,
        a.array(),
        a.offset(),
        a.stride(),
        beta,
        c.array(),
        c.offset(),
        c.stride());
  }

  @Override
  public void scale(double factor, MatrixView a) {
    double[] entries = a.array();
    for (int i = 0; i < a.rows(); i++) {
      int start = a.offset() + i * a.stride();
      Loops.scale(factor, entries, start, start + a.columns());
    }
  }

  @Override
  public void gemv(MatrixView a, boolean transpose, double[] x, double[] out) {
    Level3.BLAS.dgemv(
        flag(!transpose),
        a.columns(),
        a.rows(),
        1,
        a.array(),
        a.offset(),
        a.stride(),
        x,
        0,
        1,
        0,
        out,
        0,
        1);
  }

  @Override
  public void symv(MatrixView a, double[] x, double[] out) {
    Level3.BLAS.dsymv("U", a.rows(), 1, a.array(), a.offset(), a.stride(), x, 0, 1, 0, out, 0, 1);
  }

  @Override
  public void trsv(MatrixView lower, boolean transpose, double[] x) {
    Level3.BLAS.dtrsv(
        "U",
        flag(!transpose),
        "N",
        lower.rows(),
        lower.array(),
        lower.offset(),
        lower.stride(),
        x,
        0,
        1);
  }

  @Override
  public void trsm(MatrixView lower, MatrixView b) {
    Level3.BLAS.dtrsm(
        "L",
        "U",
        "T",
        "N",
        b.columns(),
        b.rows(),
        1,
        lower.array(),
        lower.offset(),
        lower.stride(),
        b.array(),
        b.offset(),
        b.stride());
  }

  @Override
  public boolean potrf(MatrixView a) {
    intW info = new intW(0);
    Factorisations.LAPACK.dpotrf("U", a.rows(), a.array(), a.offset(), a.stride(), info);
    return info.val == 0;
  }

  @Override
  public double[] eigen(MatrixView a) {
    int n = a.rows();
    double[] values = new double[n];
    double[] work = new double[1 + 6 * n + 2 * n * n];
    int[] integers = new int[3 + 5 * n];
    intW info = new intW(0);
    Factorisations.LAPACK.dsyevd(
        "V",
        "U",
        n,
        a.array(),
        a.offset(),
        a.stride(),
        values,
        0,
        work,
        0,
        work.length,
        integers,
        0,
        integers.length,
        info);
    Blas.requireConverged("dsyevd", info.val);
    return values;
  }

  @Override
  public double smallestEigenpair(MatrixView a, double[] vector) {
    int n = a.rows();
    double[] values = new double[n];
    double[] work = new double[8 * n];
    intW info = new intW(0);
    Factorisations.LAPACK.dsyevx(
        "V",
        "I",
        "U",
        n,
        a.array(),
        a.offset(),
        a.stride(),
        0,
        0,
        1,
        1,
        BISECTION_TOLERANCE,
        new intW(0),
        values,
        0,
        vector,
        0,
        n,
        work,
        0,
        work.length,
        new int[5 * n],
        0,
        new int[n],
        0,
        info);
    Blas.requireConverged("dsyevx", info.val);
    return values[0];
  }

  private static String flag(boolean transpose) {
    return transpose ? "T" : "N";
  }

  /**
   * Netlib's public factories all try to load its JNI library, unless a process-wide property that
   * the host may also use forbids it. So we ask the Java implementation for its instance directly.
   */
  private static <T> T implementation(Class<T> api, String name) {
    try {
      Method factory =
          Class.forName(api.getPackageName() + '.' + name, true, api.getClassLoader())
              .getDeclaredMethod("getInstance");
      factory.setAccessible(true);
      return api.cast(factory.invoke(null));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of dev.ludovic.netlib has no " + name + ".", e);
    }
  }

  private static final class Level3 {
    /** Java11BLAS calls Math.fma, which goes through BigDecimal where the JVM has no FMA. */
    static final BLAS BLAS = implementation(BLAS.class, "Java8BLAS");
  }

  private static final class Factorisations {
    static final LAPACK LAPACK = implementation(LAPACK.class, "F2jLAPACK");

    static {
      // dlamch fills static fields on its first call, and can loop for ever if two threads do so.
      LAPACK.dlamch("E");
    }
  }
}
