package org.unsaddle.curvature.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.unsaddle.linalg.internal.Bases;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.SmallMatrices.Eigensystem;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/**
 * The largest eigenpairs of an operator: Wu and Simon, "Thick-restart Lanczos method for large
 * symmetric eigenvalue problems".
 *
 * <p>One Krylov space holds one vector of a repeated eigenvalue, and resolves nothing below the
 * rounding of its largest. So the search goes in rounds. Each locks the pairs that it resolves, and
 * the next works beside them.
 *
 * <p>A round from a random start can also show that nothing beside the locked pairs is above a
 * ceiling, by the argument of {@link LanczosCheck}. A restart only fixes roots of that argument's
 * polynomial at Ritz values, which lie below the ceiling, so the proof carries across it.
 */
public final class RestartedLanczos {
  /** A vector that loses more than this in one orthogonalisation needs another. */
  private static final double SAFE_SHRINKAGE = 0.7;

  private static final int SPARE_VECTORS = 24;

  /** How a cycle ended. */
  public enum Outcome {
    /** The basis was full, and the round goes on. */
    RESTARTED,
    /** The round has ended, and has locked at least one pair. */
    LOCKED,
    /** The round has ended, and nothing beside the locked pairs is above the ceiling. */
    CLEAR,
    /** A product was not finite. */
    NON_FINITE
  }

  /** An approximate eigenvalue with its unit vector. */
  public record Pair(double value, double[] vector) {}

  private final SymmetricOperator operator;
  private final double productCost;
  private final Bases bases;
  private final VectorKernels vectors;
  private final int count;
  private final DoubleUnaryOperator tolerance;
  private final List<Pair> locked = new ArrayList<>();

  /** The locked vectors, then the round's basis. */
  private final List<double[]> columns = new ArrayList<>();

  /** Vectors that the basis no longer needs. New ones would each be copied by the collector. */
  private final Deque<double[]> spare = new ArrayDeque<>();

  // The projected matrix: diagonal on the Ritz vectors that the last restart kept, all of which
  // are coupled to the vector after them, and tridiagonal from there on.
  private double[] diagonal = {};
  private double[] couplings = {};
  private int kept;
  private double[] next = {};
  private double[] ritzValues = {};
  private double[] startShares = {};
  private double lowestBound;

  private double ceiling;
  private boolean proving;
  private double pivot;

  /** The logarithm of the factor by which the proof's polynomial has yet to grow. */
  private double shortfall;

  /**
   * A search for {@code count} pairs.
   *
   * @param productCost rough nanoseconds, which decide how often convergence is tested
   * @param tolerance the residual that a pair of a given value may have
   */
  public RestartedLanczos(
      SymmetricOperator operator,
      double productCost,
      Engine engine,
      int count,
      DoubleUnaryOperator tolerance) {
    this.operator = operator;
    this.productCost = productCost;
    this.count = count;
    this.tolerance = tolerance;
    bases = new Bases(engine);
    vectors = new VectorKernels(engine);
  }

  /** The most vectors in the basis of a search for {@code count} pairs. */
  public static int basisSize(int count, int dimension) {
    return (int) Math.min(2L * count + SPARE_VECTORS, dimension);
  }

  /** Takes over the memory of an earlier search, whose pairs must no longer be read. */
  public void succeed(RestartedLanczos earlier) {
    spare.addAll(earlier.spare);
    spare.addAll(earlier.columns);
  }

  /** Begins a round that only searches. It takes over {@code start}. */
  public void begin(double[] start) {
    begin(start, Double.NEGATIVE_INFINITY, 1);
  }

  /**
   * Begins a round that seeks pairs above the ceiling, or shows that there are none. It takes over
   * {@code start}, which must be uniformly random.
   */
  public void begin(double[] start, double newCeiling, double failureProbability) {
    columns.clear();
    locked.forEach(pair -> columns.add(pair.vector()));
    diagonal = new double[basisSize(count, start.length - locked.size())];
    couplings = new double[diagonal.length];
    kept = 0;
    next = start;
    Vectors.normalize(next);
    orthogonaliseNext();
    ceiling = newCeiling;
    proving = ceiling > Double.NEGATIVE_INFINITY;
    shortfall = 0.5 * Math.log(start.length) - Math.log(failureProbability);
  }

  /** Goes on until the round ends or the basis is full. */
  public Outcome cycle() {
    if (diagonal.length == 0) {
      return Outcome.CLEAR;
    }
    for (int look = Math.max(kept, count - locked.size()) + 1; ; ) {
      double beta = step();
      if (!Double.isFinite(beta + diagonal[size() - 1])) {
        return Outcome.NON_FINITE;
      }
      if (proving && advanceProof(beta)) {
        return Outcome.CLEAR;
      }
      boolean full = size() == diagonal.length;
      if (full || beta == 0 || (size() >= look && !proving)) {
        Eigensystem ritz = ritzSystem();
        if (!proving && lock(ritz, beta)) {
          return Outcome.LOCKED;
        }
        if (full) {
          restart(ritz, beta);
          return Outcome.RESTARTED;
        }
        double stepCost = productCost + 2.0 * columns.size() * next.length;
        look = size() + 1 + (int) Math.min(size(), 20 * Math.pow(size(), 3) / stepCost);
      }
    }
  }

  /** The number of locked pairs. It may exceed the count, when later rounds found larger ones. */
  public int locked() {
    return locked.size();
  }

  /**
   * The best pairs so far, largest first, to be read only and until the next cycle. After a restart
   * there are enough.
   */
  public List<Pair> leading() {
    Stream<Pair> open =
        IntStream.range(0, kept)
            .mapToObj(i -> new Pair(diagonal[i], columns.get(locked.size() + i)));
    return Stream.concat(locked.stream(), open).sorted(largestFirst()).limit(count).toList();
  }

  /** The Ritz values at the last restart, descending, to be read only. */
  public double[] ritzValues() {
    return ritzValues;
  }

  /**
   * The number of the first of those Ritz values that probably has {@code number} eigenvalues above
   * it, if the round has had one cycle from a random start; else the number of the last. By the
   * Chebyshev-Markov-Stieltjes inequalities, the start's share along those eigenvalues is at least
   * its share along the earlier Ritz vectors.
   */
  public int firstRitzValueBelow(double number) {
    double share = 0;
    for (int i = 0; i < startShares.length; i++) {
      if (share * next.length >= number) {
        return i;
      }
      share += startShares[i];
    }
    return ritzValues.length - 1;
  }

  /** The lowest Ritz value less its residual, which is seldom above the lowest eigenvalue. */
  public double lowestEstimate() {
    return lowestBound;
  }

  private static Comparator<Pair> largestFirst() {
    return Comparator.comparingDouble(pair -> -pair.value());
  }

  private int size() {
    return columns.size() - locked.size();
  }

  /** The first of the basis vectors that vector k is coupled to. */
  private int firstCoupled(int k) {
    return k == kept ? 0 : k - 1;
  }

  /** Adds a vector to the basis, and returns the norm of what its product has beside them all. */
  private double step() {
    int k = size();
    double[] current = next;
    columns.add(current);
    next = spare.isEmpty() ? new double[current.length] : spare.pop();
    operator.multiply(current, next);
    bases.deflate(next, columns.subList(0, locked.size()));
    for (int i = firstCoupled(k); i < k; i++) {
      vectors.combine(1, next, -couplings[i], columns.get(locked.size() + i), next);
    }
    diagonal[k] = vectors.dot(current, next);
    vectors.combine(1, next, -diagonal[k], current, next);
    double beta = normaliseNext() * orthogonaliseNext();
    couplings[k] = columns.size() == next.length ? 0 * beta : beta;
    return couplings[k];
  }

  /** As {@link Vectors#normalize}, on the back end unless the norm is extreme. */
  private double normaliseNext() {
    double norm = vectors.norm(next);
    if (!(norm >= Double.MIN_NORMAL && Double.isFinite(norm))) {
      return Vectors.normalize(next);
    }
    vectors.scale(1 / norm, next);
    return norm;
  }

  /** Returns how much is left of the unit vector, or 0 if that is only rounding. */
  private double orthogonaliseNext() {
    double left = 1;
    for (int pass = 0; pass < 3; pass++) {
      bases.deflate(next, columns);
      double shrinkage = normaliseNext();
      left *= shrinkage;
      if (!(shrinkage < SAFE_SHRINKAGE)) {
        return left;
      }
    }
    return 0;
  }

  /** Takes the next pivot of ceiling·I − T, and returns whether the proof is complete. */
  private boolean advanceProof(double beta) {
    int k = size() - 1;
    double newest = ceiling - diagonal[k];
    for (int i = firstCoupled(k); i < k; i++) {
      newest -= couplings[i] * (couplings[i] / (k == kept ? ceiling - diagonal[i] : pivot));
    }
    pivot = newest;
    proving = pivot > 0;
    shortfall -= Math.log(pivot) - Math.log(beta);
    return beta == 0 ? pivot >= 0 : proving && shortfall <= 0;
  }

  private Eigensystem ritzSystem() {
    double[][] projected = new double[size()][size()];
    for (int k = 0; k < size(); k++) {
      projected[k][k] = diagonal[k];
      for (int i = firstCoupled(k); k >= kept && i < k; i++) {
        projected[k][i] = couplings[i];
        projected[i][k] = couplings[i];
      }
    }
    return bases.eigensystem(projected);
  }

  /** How many of these Ritz values would join the largest pairs; at least one. */
  private int wanted(double[] values) {
    int wanted = 1;
    while (wanted < Math.min(count, values.length) && values[wanted] > ceiling) {
      int displaced = count - 1 - wanted;
      if (displaced < locked.size() && locked.get(displaced).value() >= values[wanted]) {
        break;
      }
      wanted++;
    }
    return wanted;
  }

  /** Locks the wanted pairs that this round's rounding can resolve, if all of those are there. */
  private boolean lock(Eigensystem ritz, double beta) {
    double[] values = ritz.values();
    int wanted = wanted(values);
    double rounding = Math.ulp(1.0) * Vectors.maxAbs(values);
    // The errors of a locked vector pass to all that are found beside it, so each meets the
    // strictest tolerance.
    double strictest = Double.POSITIVE_INFINITY;
    int resolved = 0;
    for (int i = 0; i < wanted; i++) {
      double allowed = tolerance.applyAsDouble(values[i]);
      strictest = Math.min(strictest, allowed);
      resolved += i == 0 || (i == resolved && allowed >= 16 * rounding) ? 1 : 0;
    }
    for (int i = 0; i < resolved; i++) {
      if (Math.abs(beta * ritz.vectors()[i][size() - 1]) > Math.max(strictest, rounding)) {
        return false;
      }
    }
    keepRitzVectors(ritz, resolved);
    for (int i = 0; i < resolved; i++) {
      locked.add(new Pair(values[i], columns.get(locked.size())));
    }
    locked.sort(largestFirst());
    kept = 0;
    columns.clear();
    return true;
  }

  private void restart(Eigensystem ritz, double beta) {
    int last = size() - 1;
    ritzValues = ritz.values();
    startShares = new double[kept == 0 ? size() : 0];
    for (int i = 0; i < startShares.length; i++) {
      startShares[i] = ritz.vectors()[i][0] * ritz.vectors()[i][0];
    }
    lowestBound = ritzValues[last] - Math.abs(beta * ritz.vectors()[last][last]);
    kept = (Math.max(wanted(ritzValues), count - locked.size()) + size()) / 2;
    keepRitzVectors(ritz, kept);
    for (int i = 0; i < kept; i++) {
      diagonal[i] = ritzValues[i];
      couplings[i] = beta * ritz.vectors()[i][last];
    }
    // Rounding may leave a Ritz value on a ceiling that the pivots have just cleared.
    proving &= ritzValues[0] < ceiling;
  }

  /** Replaces the round's basis by its first Ritz vectors. */
  private void keepRitzVectors(Eigensystem ritz, int first) {
    bases.recombine(
        columns.subList(locked.size(), columns.size()), Arrays.copyOf(ritz.vectors(), first));
    List<double[]> rest = columns.subList(locked.size() + first, columns.size());
    spare.addAll(rest);
    rest.clear();
  }
}
