package org.unsaddle.solver.internal.squares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Covariance;

/** A {@link Covariance}, as the inverse of a curvature on the directions where that is positive. */
final class CovarianceEstimate implements Covariance {
  /** Without units, a smaller share in a singular direction is put down to that one's error. */
  private static final double LEAST_SHARE = 1e-5;

  /** The message names so many directions, and so many unknowns of each. */
  private static final int NAMED = 6;

  private final double[][] matrix;
  private final List<double[]> singular = new ArrayList<>();
  private final String basis;

  /**
   * The estimate from a curvature's eigenvectors, in units of each unknown's length.
   *
   * @param inverse the inverse on the regular directions, in those units; it is taken over
   * @param flat an orthonormal basis of the other directions, less those of unknowns of length 0
   * @param factor what the inverse is multiplied by
   * @param basis a sentence that says what was inverted
   */
  CovarianceEstimate(
      double[][] inverse, List<double[]> flat, double[] lengths, double factor, String basis) {
    this.basis = basis;
    matrix = inverse;
    int d = lengths.length;
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        matrix[i][j] *= factor * lengths[i] * lengths[j];
      }
    }
    BitSet undetermined = new BitSet();
    for (double[] direction : reduced(flat)) {
      Arrays.setAll(
          direction, j -> Math.abs(direction[j]) < LEAST_SHARE ? 0 : direction[j] * lengths[j]);
      Vectors.normalize(direction);
      singular.add(direction);
      IntStream.range(0, d).filter(j -> direction[j] != 0).forEach(undetermined::set);
    }
    for (int i : undetermined.stream().toArray()) {
      for (int j = 0; j < d; j++) {
        matrix[i][j] = Double.NaN;
        matrix[j][i] = Double.NaN;
      }
      matrix[i][i] = Double.POSITIVE_INFINITY;
    }
  }

  /** Gauss-Jordan elimination parts directions that have no unknown in common. */
  private static List<double[]> reduced(List<double[]> directions) {
    for (double[] direction : directions) {
      double largest = Vectors.maxAbs(direction);
      int pivot = 0;
      while (Math.abs(direction[pivot]) < 0.9 * largest) {
        pivot++;
      }
      Vectors.scale(1 / direction[pivot], direction);
      for (double[] other : directions) {
        Vectors.axpy(other == direction ? 0 : -other[pivot], direction, other);
      }
    }
    return directions;
  }

  @Override
  public double[][] matrix() {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public double[] standardErrors() {
    return IntStream.range(0, matrix.length).mapToDouble(j -> Math.sqrt(matrix[j][j])).toArray();
  }

  @Override
  public List<double[]> singularDirections() {
    return singular.stream().map(double[]::clone).toList();
  }

  @Override
  public String message() {
    if (singular.isEmpty()) {
      return basis;
    }
    String named =
        singular.stream()
            .limit(NAMED)
            .map(CovarianceEstimate::spell)
            .collect(Collectors.joining(", or along "));
    return basis
        + " It is singular: the objective does not curve upwards along "
        + named
        + (singular.size() > NAMED ? ", or along " + (singular.size() - NAMED) + " more" : "")
        + ". So those unknowns are not determined, or this is not a minimum.";
  }

  private static String spell(double[] direction) {
    int[] unknowns = IntStream.range(0, direction.length).filter(j -> direction[j] != 0).toArray();
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < Math.min(NAMED, unknowns.length); k++) {
      double share = direction[unknowns[k]];
      text.append(k == 0 ? share < 0 ? "-" : "" : share < 0 ? " - " : " + ");
      text.append(String.format(Locale.ROOT, "%.3g x[%d]", Math.abs(share), unknowns[k]));
    }
    return text + (unknowns.length > NAMED ? " and " + (unknowns.length - NAMED) + " others" : "");
  }

  @Override
  public String toString() {
    return message();
  }
}
