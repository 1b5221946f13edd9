package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/** A symmetric matrix with a {@link Stencil}'s pattern, filled from differences. */
final class StencilMatrix implements SymmetricOperator {
  /** Two readings of one entry that differ by more than this share show a wrong pattern. */
  private static final double ASYMMETRY = 1e-3;

  private final int[] offsets;
  private final BitSet hubs;
  private final int middle;

  /** Entry (j + offsets[k], j) is at [k][j]. */
  private final double[][] bands;

  private final Map<Integer, double[]> hubColumns = new TreeMap<>();

  /** A matrix that has only this diagonal so far. */
  StencilMatrix(Stencil stencil, double[] diagonal) {
    offsets = stencil.offsets();
    hubs = stencil.hubs();
    middle = offsets.length / 2;
    bands = new double[offsets.length][diagonal.length];
    Vectors.copy(diagonal, bands[middle]);
  }

  /** Takes over the column of hub j. */
  void setHub(int j, double[] column) {
    bands[middle][j] = column[j];
    column[j] = 0;
    hubColumns.put(j, column);
  }

  /**
   * Reads a group's columns from the {@code change} of the gradient over their steps, which it
   * overwrites. Returns false if a row outside the pattern has responded.
   */
  boolean setGroup(int[] group, double[] steps, double[] change) {
    hubs.stream().forEach(i -> change[i] = 0);
    for (int j : group) {
      for (int k = 0; k < offsets.length; k++) {
        int i = j + offsets[k];
        if (i >= 0 && i < change.length) {
          bands[k][j] = change[i] / steps[j];
          change[i] = 0;
        }
      }
    }
    return Arrays.stream(change).allMatch(entry -> entry == 0);
  }

  /**
   * Averages the two readings of each entry, of which a {@code held} unknown's column gives none.
   * Their gaps go into {@code errors}, as in {@link SymmetricEstimate#rowErrors}. Returns whether
   * they agree.
   */
  boolean symmetrise(BitSet held, double[] errors) {
    double[] diagonal = bands[middle];
    for (int k = middle + 1; k < offsets.length; k++) {
      double[] mirror = bands[offsets.length - 1 - k];
      for (int j = 0, i = offsets[k]; i < diagonal.length; j++, i++) {
        double first = held.get(j) ? mirror[i] : bands[k][j];
        double second = held.get(i) ? first : mirror[i];
        double gap = Math.abs(first - second);
        double below = Math.sqrt(Math.abs(diagonal[i]));
        double above = Math.sqrt(Math.abs(diagonal[j]));
        if (!(gap <= ASYMMETRY * Math.max(Math.abs(first), below * above))) {
          return false;
        }
        double ratio = below > 0 && above > 0 ? below / above : 1;
        errors[i] += gap * ratio;
        errors[j] += gap / ratio;
        bands[k][j] = (first + second) / 2;
      }
      bands[offsets.length - 1 - k] = new double[0];
    }
    // A product counts each hub's column as its row too, and so meets these entries twice.
    hubColumns.values().forEach(column -> hubColumns.keySet().forEach(i -> column[i] /= 2));
    return true;
  }

  /** Entry (j, j). */
  double diagonal(int j) {
    return bands[middle][j];
  }

  @Override
  public int dimension() {
    return bands[middle].length;
  }

  @Override
  public void multiply(double[] v, double[] out) {
    Arrays.setAll(out, j -> bands[middle][j] * v[j]);
    for (int k = middle + 1; k < offsets.length; k++) {
      double[] band = bands[k];
      int offset = offsets[k];
      for (int j = 0; j < v.length - offset; j++) {
        out[j] += band[j] * v[j + offset];
      }
      for (int j = 0; j < v.length - offset; j++) {
        out[j + offset] += band[j] * v[j];
      }
    }
    hubColumns.forEach(
        (j, column) -> {
          Vectors.axpy(v[j], column, out);
          out[j] += Vectors.dot(column, v);
        });
  }
}
