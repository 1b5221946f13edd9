package org.unsaddle.curvature.internal.eigen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.RestartedLanczos;
import org.unsaddle.linalg.internal.Bases;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;

/**
 * Several of the smallest eigenpairs, as the largest of a {@link SpectralTransform}. It begins on
 * −A. While the Ritz values call for it, it moves to Chebyshev filters of higher degree, and to the
 * inverse once a factor costs little beside the work so far. It ends when a round from a fresh
 * random start shows that nothing beside the pairs lies lower than the last of them.
 */
final class SubspaceSearch {
  /** Lanczos aims this far inside the tolerance, as vectors of equal values get mixed. */
  private static final double AIM = 1.0 / 8;

  private static final double TIGHTEST_AIM = 1e-4;

  /** The filter reaches this share of the spectrum beyond the estimate of its top. */
  private static final double HEADROOM = 0.02;

  /** A random start all but never takes k eigenvalues for this many times k + 10. */
  private static final double AMPLE = 3;

  /** A search costs about this many times what it has spent by the time that it proves slow. */
  private static final double OUTLOOK = 3;

  /** Ordering the rows for a factor, which may prove too large, is worth this many products. */
  private static final double ORDERING_PRODUCTS = 3500;

  /**
   * A new filter starts the search anew, so its degree must be at least this many times the last.
   */
  private static final int DEGREE_GROWTH = 3;

  /** A search on the inverse takes about this many solves for each pair. */
  private static final double SOLVES_A_PAIR = 15;

  private final Bracket bracket;
  private final int count;
  private final Bases bases;
  private final List<Estimate> estimates = new ArrayList<>();
  private @Nullable Supplier<@Nullable ShiftedFactor> analysis;
  private @Nullable ShiftedFactor factor;
  private SpectralTransform transform;
  private RestartedLanczos lanczos;
  private double aim = AIM;
  private double top = Double.NaN;
  private double spent;
  private double spentAtEstimates;
  private boolean converged;
  private boolean certain;

  SubspaceSearch(Bracket bracket, int count) {
    this.bracket = bracket;
    this.count = count;
    bases = new Bases(bracket.engine());
    transform = ChebyshevFilter.none(bracket);
    lanczos = lanczosOn(transform);
  }

  /**
   * Searches until it converges or the budget stops it.
   *
   * @param factoring prepares a factor, if there may be one
   * @param factorAtOnce whether to factor without weighing the cost
   */
  void run(Supplier<@Nullable ShiftedFactor> factoring, boolean factorAtOnce) {
    analysis = factorAtOnce ? null : factoring;
    factor = factorAtOnce ? factoring.get() : null;
    if (factor == null) {
      lanczos.begin(bracket.randomUnit());
    } else {
      invert(factor);
    }
    while (!converged) {
      switch (lanczos.cycle()) {
        case RESTARTED -> reconsider();
        case LOCKED -> nextRound();
        case CLEAR -> converged = true;
        case NON_FINITE -> throw new Budget.Stop("a product was not finite");
      }
    }
  }

  /** The best pairs that have been measured, ascending: as many as were asked for, or none. */
  List<Estimate> estimates() {
    return estimates;
  }

  boolean isConverged() {
    return converged;
  }

  /** Whether a converged answer rests on no random start. */
  boolean isCertain() {
    return certain;
  }

  boolean isInverted() {
    return transform instanceof ShiftedInverse;
  }

  private RestartedLanczos lanczosOn(SpectralTransform on) {
    return new RestartedLanczos(
        on,
        on.cost(),
        bracket.engine(),
        count,
        image -> {
          double eigenvalue = on.eigenvalue(image);
          return Double.isNaN(eigenvalue)
              ? 0
              : on.residual(image, aim * bracket.tolerance(eigenvalue));
        });
  }

  private void beginAnew(SpectralTransform on, double[] start) {
    transform = on;
    RestartedLanczos earlier = lanczos;
    lanczos = lanczosOn(on);
    lanczos.succeed(earlier);
    lanczos.begin(start);
  }

  private void invert(ShiftedFactor by) {
    factor = null;
    beginAnew(FactoredSearch.approach(bracket, by), bracket.randomUnit());
  }

  private void nextRound() {
    if (lanczos.locked() < count) {
      lanczos.begin(bracket.randomUnit());
      return;
    }
    measure();
    double last = estimates.get(count - 1).value();
    double bound = bracket.settlingBound(last);
    double ceiling = transform.image(bound);
    if (Double.isNaN(ceiling) || !estimates.stream().allMatch(this::isSharp)) {
      aim *= AIM * AIM;
      if (aim < TIGHTEST_AIM * AIM) {
        throw new Budget.Stop("the products are too inexact for the tolerance");
      }
      beginAnew(isInverted() ? transform : ChebyshevFilter.none(bracket), bracket.randomUnit());
    } else if (bound <= bracket.floor() || lanczos.locked() == bracket.dimension()) {
      converged = true;
      certain = true;
    } else {
      lanczos.begin(bracket.randomUnit(), ceiling, bracket.nextFailureProbability());
    }
  }

  private boolean isSharp(Estimate estimate) {
    return estimate.residual() <= bracket.tolerance(estimate.value());
  }

  /** After a restart, moves to a better transform if there is one. */
  private void reconsider() {
    double n = bracket.dimension();
    double steps = RestartedLanczos.basisSize(count, bracket.dimension());
    spent += steps / 2 * (transform.cost() + 3 * steps * n);
    if (spent >= 4 * spentAtEstimates && lanczos.locked() < count) {
      spentAtEstimates = spent;
      measure();
    }
    if (!(transform instanceof ChebyshevFilter filter)) {
      return;
    }
    ChebyshevFilter sharper = lanczos.locked() == 0 ? sharperThan(filter) : null;
    double outlook = OUTLOOK * (spent + (sharper == null ? 0 : steps * sharper.cost()));
    if (analysis != null && outlook >= ORDERING_PRODUCTS * bracket.productCost()) {
      factor = analysis.get();
      analysis = null;
    }
    if (factor != null
        && factor.factorCost() + SOLVES_A_PAIR * count * factor.solveCost() <= outlook) {
      bracket.offer(lanczos.leading().get(0).vector().clone());
      invert(factor);
    } else if (sharper != null) {
      double[] start = new double[bracket.dimension()];
      lanczos.leading().forEach(pair -> Vectors.axpy(1, pair.vector(), start));
      beginAnew(sharper, start);
    }
  }

  /** The filter that the Ritz values suggest, if its degree is well above the present one. */
  private @Nullable ChebyshevFilter sharperThan(ChebyshevFilter filter) {
    double[] images = lanczos.ritzValues();
    double lowest = filter.eigenvalue(images[0]);
    if (filter.degree() == 1) {
      double highest = filter.eigenvalue(lanczos.lowestEstimate());
      bracket.noteRitzValue(filter.eigenvalue(images[images.length - 1]));
      // A restart drops the top of the spectrum, so the first estimate is the best.
      top = Double.isNaN(top) ? highest + HEADROOM * (highest - lowest) : top;
    }
    // Ritz values are never below their eigenvalues, so all wanted ones lie below this cut.
    int beyond = count + count / 4 + 2;
    if (filter.degree() == 1) {
      // The start is random, so it also tells roughly how many eigenvalues each one stands for.
      beyond = Math.min(beyond, lanczos.firstRitzValueBelow(AMPLE * (count + 10)));
    }
    double cut = filter.eigenvalue(images[beyond]);
    return ChebyshevFilter.degreeFor(lowest, cut, top) >= DEGREE_GROWTH * filter.degree()
        ? ChebyshevFilter.of(bracket, lowest, cut, top)
        : null;
  }

  /** Takes the best pairs of A in the span of the leading vectors, by Rayleigh and Ritz. */
  private void measure() {
    List<double[]> basis = new ArrayList<>();
    double[][] products = new double[count][bracket.dimension()];
    for (RestartedLanczos.Pair pair : lanczos.leading()) {
      double[] vector = transform.purified(pair.vector());
      for (int pass = 0; pass < 2; pass++) {
        bases.deflate(vector, basis);
        Vectors.normalize(vector);
      }
      bracket.multiply(vector, products[basis.size()]);
      basis.add(vector);
    }
    double[][] vectors = basis.toArray(double[][]::new);
    double[][] weights =
        bases.eigensystem(SmallMatrices.symmetricProduct(vectors, products)).vectors();
    bases.recombine(basis, weights);
    bases.recombine(List.of(products), weights);
    estimates.clear();
    for (int i = 0; i < count; i++) {
      double value = Vectors.dot(vectors[i], products[i]) / Vectors.dot(vectors[i], vectors[i]);
      Vectors.axpy(-value, vectors[i], products[i]);
      bracket.noteRitzValue(value);
      estimates.add(new Estimate(value, vectors[i], Vectors.norm(products[i])));
    }
    estimates.sort(Comparator.comparingDouble(Estimate::value));
  }
}
