package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.linalg.internal.Vectors;

/**
 * Looks for negative curvature among the feasible directions of a face. Where unknowns can move
 * only one way, that is copositivity. The lowest feasible direction is the lowest eigenvector with
 * some of those unknowns held, so the cases are searched, and one that is clear clears all below
 * it.
 */
final class CriticalCone {
  /** The nominal nanoseconds that the cases may take. */
  private static final double AFFORDABLE = 1e9;

  private static final int LEAST_CASES = 16;

  /** An entry this small beside the largest, under the scales, has no sign. */
  private static final double UNSIGNED = 1e-7;

  private final LocalModel model;
  private final Face face;
  private final Function<int[], Finding> examine;
  private final Set<BitSet> seen = new HashSet<>();
  private final int mostCases;
  private double lowest = Double.NaN;
  private double failureProbability;
  private boolean exhausted;

  /** {@code examine} judges all directions that move only the given unknowns. */
  CriticalCone(LocalModel model, Face face, Function<int[], Finding> examine) {
    this.model = model;
    this.face = face;
    this.examine = examine;
    double each = Math.pow(face.open().length + 30, 3);
    mostCases = (int) Math.max(LEAST_CASES, Math.min(1 << 14, AFFORDABLE / each));
  }

  /** Any direction in the finding is feasible. */
  Finding search() {
    Finding found = search(face.open());
    return found.outcome() == Finding.Outcome.CLEAR
        ? new Finding(found.outcome(), lowest, null, failureProbability)
        : found;
  }

  /** Whether the search was undecided because there are too many cases. */
  boolean isExhausted() {
    return exhausted;
  }

  private Finding search(int[] free) {
    BitSet key = new BitSet();
    Arrays.stream(free).filter(j -> face.side(j) != 0).forEach(key::set);
    if (free.length == 0 || !seen.add(key)) {
      return Finding.clear(Double.NaN, 0);
    }
    if (seen.size() > mostCases) {
      exhausted = true;
      return Finding.undecided(Double.NaN);
    }
    Finding finding = examine.apply(free);
    Direction direction = finding.direction();
    if (finding.outcome() == Finding.Outcome.CLEAR) {
      lowest = lowest <= finding.lowest() ? lowest : finding.lowest();
      failureProbability = Math.max(failureProbability, finding.failureProbability());
    }
    if (direction == null || key.isEmpty()) {
      return finding;
    }
    double[] v = direction.vector();
    BitSet forward = wrongWay(key, v, 1);
    BitSet backward = wrongWay(key, v, -1);
    if (forward.isEmpty() || backward.isEmpty()) {
      Vectors.scale(forward.isEmpty() ? 1 : -1, v);
      return finding;
    }
    // Holding all that go the wrong way finds a feasible direction soonest, if there is one.
    Finding first = search(without(free, forward::get));
    first = first.outcome() == Finding.Outcome.CLEAR ? search(without(free, backward::get)) : first;
    for (int held : key.stream().toArray()) {
      if (first.outcome() != Finding.Outcome.CLEAR) {
        break;
      }
      first = search(without(free, j -> j == held));
    }
    return first;
  }

  private BitSet wrongWay(BitSet oneSided, double[] v, int sign) {
    double[] scales = model.scales();
    double largest = 0;
    for (int j = 0; j < v.length; j++) {
      largest = Math.max(largest, Math.abs(v[j]) * Math.sqrt(scales[j]));
    }
    BitSet wrong = new BitSet();
    for (int j : oneSided.stream().toArray()) {
      wrong.set(j, sign * face.side(j) * v[j] * Math.sqrt(scales[j]) < -UNSIGNED * largest);
    }
    return wrong;
  }

  private static int[] without(int[] free, IntPredicate held) {
    return Arrays.stream(free).filter(held.negate()).toArray();
  }
}
