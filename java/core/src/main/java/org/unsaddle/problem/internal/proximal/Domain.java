package org.unsaddle.problem.internal.proximal;

import org.unsaddle.linalg.internal.Vectors;

/** Keeps the points that reach a function within its bounds. It returns buffers that it reuses. */
public final class Domain {
  /** The function may round a tiny step away, so several are tried. */
  public static final int TRIES = 4;

  /** How far inside a bound of 0 a slope is taken, if it is infinite on the bound. */
  private static final double HAIR = 1e-30;

  private final ProximalTerm term;
  private final double[] first;
  private final double[] second;

  /** The domain of {@code term}. */
  public Domain(ProximalTerm term, int dimension) {
    this.term = term;
    first = new double[term.hasBounds() ? dimension : 0];
    second = new double[first.length];
  }

  /** The nearest point within the bounds. */
  public double[] inside(double[] x) {
    return clamped(x, first);
  }

  /** The same for a second point that is needed beside the first. */
  public double[] alsoInside(double[] x) {
    return clamped(x, second);
  }

  /** A point just inside the bounds that x is on; further inside for each of the {@link #TRIES}. */
  public double[] offBounds(double[] x, int attempt) {
    double[] moved = inside(x);
    for (int j = 0; j < first.length; j++) {
      double width = term.upper(j) - term.lower(j);
      double hair = Math.max(Math.ulp(moved[j]), HAIR * Math.min(1, width));
      hair = Math.min(width / 2, hair * Math.pow(64, attempt));
      moved[j] += moved[j] == term.lower(j) ? hair : moved[j] == term.upper(j) ? -hair : 0;
    }
    return moved;
  }

  private double[] clamped(double[] x, double[] buffer) {
    if (buffer.length == 0) {
      return x;
    }
    Vectors.copy(x, buffer);
    term.clamp(buffer);
    return buffer;
  }
}
