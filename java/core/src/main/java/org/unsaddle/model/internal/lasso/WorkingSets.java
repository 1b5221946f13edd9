package org.unsaddle.model.internal.lasso;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Chooses, among the first {@code count} unknowns, those that a step under an L1 term may move. */
public final class WorkingSets {
  /** A set may gain so many unknowns in one step, or else double. */
  public static final int FIRST_SIZE = 256;

  private WorkingSets() {}

  /** The unknowns with a weight, and those whose slope is steep enough to earn one. */
  public static int[] needed(double[] x, double[] gradient, int count, double l1) {
    return IntStream.range(0, count).filter(j -> x[j] != 0 || Math.abs(gradient[j]) > l1).toArray();
  }

  /** Unknowns that nearly qualify come too, or each that joined later would cost a new matrix. */
  public static int nextSize(double[] x, int[] needed, int count) {
    int support = (int) Arrays.stream(needed).filter(j -> x[j] != 0).count();
    long wanted = 2L * (needed.length - support) + FIRST_SIZE;
    return (int) Math.min(count, support + Math.min(Math.max(FIRST_SIZE, support), wanted));
  }

  /** So many unknowns, ascending: those with a weight, and then the steepest. */
  public static int[] steepest(double[] x, double[] gradient, int count, int size) {
    double[] merits = new double[count];
    Arrays.setAll(merits, j -> x[j] != 0 ? Double.POSITIVE_INFINITY : Math.abs(gradient[j]));
    double least = Arrays.stream(merits).sorted().toArray()[count - size];
    IntStream above = IntStream.range(0, count).filter(j -> merits[j] > least);
    IntStream level = IntStream.range(0, count).filter(j -> merits[j] == least);
    return IntStream.concat(above, level).limit(size).sorted().toArray();
  }
}
