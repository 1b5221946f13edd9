package org.unsaddle.linalg.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.dense.Loops;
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
    return dot(x, y, x.length);
  }

  /** The inner product of the first {@code count} entries. */
  public double dot(double[] x, double[] y, int count) {
    Checks.atLeast("x", x, count);
    Checks.atLeast("y", y, count);
    if (!isNative(count)) {
      return Loops.dot(x, y, count);
    }
    double sum = 0;
    for (int from = 0; from < count; from = endOfPiece(from, count)) {
      sum += VectorBindings.dot(isa, x, y, from, endOfPiece(from, count));
    }
    return sum;
  }

  /** The Euclidean norm, safe from overflow and underflow. */
  public double norm(double[] x) {
    return Vectors.norm(x, dot(x, x));
  }

  /** {@code x *= factor}; an entry that is not finite may become NaN. */
  public void scale(double factor, double[] x) {
    scale(factor, x, x.length);
  }

  /** The same for the first {@code count} entries. */
  public void scale(double factor, double[] x, int count) {
    if (isNative(count)) {
      combineNatively(factor, x, 0, x, x, null, 0, count);
    } else {
      Loops.scale(factor, x, count);
    }
  }

  /** {@code out += factor * x}, on the entries from {@code from} up to {@code to}. */
  public void add(double factor, double[] x, double[] out, int from, int to) {
    if (isNative(to - from)) {
      combineNatively(1, out, factor, x, out, null, from, to);
    } else {
      Loops.axpy(factor, x, out, from, to);
    }
  }

  /** {@code out = a * x + b * y}; {@code out} may be either input. */
  public void combine(double a, double[] x, double b, double[] y, double[] out) {
    combine(a, x, b, y, out, null);
  }

  /** The same, and in the same sweep the inner product of {@code out} with any {@code probe}. */
  public double combine(
      double a, double[] x, double b, double[] y, double[] out, double @Nullable [] probe) {
    if (isNative(out.length)) {
      return combineNatively(a, x, b, y, out, probe, 0, out.length);
    }
    check(x, y, out, probe, 0, out.length);
    Vectors.combine(a, x, b, y, out);
    return probe == null ? 0 : Vectors.dot(out, probe);
  }

  private double combineNatively(
      double a,
      double[] x,
      double b,
      double[] y,
      double[] out,
      double @Nullable [] probe,
      int start,
      int end) {
    check(x, y, out, probe, start, end);
    double sum = 0;
    for (int from = start; from < end; from = endOfPiece(from, end)) {
      sum += VectorBindings.combine(isa, a, x, b, y, out, probe, from, endOfPiece(from, end));
    }
    return sum;
  }

  private static void check(
      double[] x, double[] y, double[] out, double @Nullable [] probe, int start, int end) {
    Objects.checkFromToIndex(start, end, out.length);
    Checks.atLeast("x", x, end);
    Checks.atLeast("y", y, end);
    if (probe != null) {
      Checks.atLeast("probe", probe, end);
    }
  }

  private boolean isNative(int count) {
    return fused && count >= SHORTEST_NATIVE;
  }

  private static int endOfPiece(int from, int end) {
    return from + Math.min(PIECE, end - from);
  }
}
