package org.unsaddle.linalg.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.jni.VectorBindings;

/**
 * The operations of {@link Vectors} that dominate L-BFGS and Lanczos, on the back end. The JIT does
 * not vectorise a sum of doubles, and a short run ends before it has compiled the other loops.
 */
public final class VectorKernels {
  /** A shorter vector is not worth a native call. */
  private static final int SHORTEST_NATIVE = 256;

  /** A call holds up the collector, so it takes no more entries than this. */
  private static final int PIECE = 1 << 20;

  private final boolean fused;
  private final int isa;

  /** The operations on the back end of {@code engine}. */
  public VectorKernels(Engine engine) {
    fused = engine.backend() == Backend.NATIVE;
    isa = fused ? engine.isa() : 0;
  }

  /** The inner product. */
  public double dot(double[] x, double[] y) {
    Checks.atLeast("y", y, x.length);
    if (!isNative(x)) {
      return Vectors.dot(x, y);
    }
    double sum = 0;
    for (int from = 0; from < x.length; from = endOfPiece(from, x)) {
      sum += VectorBindings.dot(isa, x, y, from, endOfPiece(from, x));
    }
    return sum;
  }

  /** The Euclidean norm, safe from overflow and underflow. */
  public double norm(double[] x) {
    return Vectors.norm(x, dot(x, x));
  }

  /** {@code out = a * x + b * y}; {@code out} may be either input. */
  public void combine(double a, double[] x, double b, double[] y, double[] out) {
    combine(a, x, b, y, out, null);
  }

  /** The same, and in the same sweep the inner product of {@code out} with any {@code probe}. */
  public double combine(
      double a, double[] x, double b, double[] y, double[] out, double @Nullable [] probe) {
    Checks.atLeast("x", x, out.length);
    Checks.atLeast("y", y, out.length);
    if (probe != null) {
      Checks.atLeast("probe", probe, out.length);
    }
    if (!isNative(out)) {
      Vectors.combine(a, x, b, y, out);
      return probe == null ? 0 : Vectors.dot(out, probe);
    }
    double sum = 0;
    for (int from = 0; from < out.length; from = endOfPiece(from, out)) {
      sum += VectorBindings.combine(isa, a, x, b, y, out, probe, from, endOfPiece(from, out));
    }
    return sum;
  }

  private boolean isNative(double[] vector) {
    return fused && vector.length >= SHORTEST_NATIVE;
  }

  private static int endOfPiece(int from, double[] vector) {
    return from + Math.min(PIECE, vector.length - from);
  }
}
