package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Bases;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * Judges a factor U of a covariance C in the covariance's own terms. The objective squares the
 * spread of the variances, so a small component drowns in its rounding. Here each component must be
 * an eigenvector to a share of its own variance, and Lanczos must find no larger one beside them.
 * Together these also bound the Hessian, with no search over all of U.
 */
final class ComponentCheck {
  /** The share of its variance by which a component may be off. */
  private static final double ACCURACY = 2e-4;

  /** A refinement aims this far inside that. */
  private static final double AIM = 1e-3;

  /** Rounding above this share of a variance is worth a warning. */
  private static final double BLURRED = 1e-3;

  /** Within this ratio of the variances, the gradient gives each one's residual to about 1e-10. */
  private static final double NARROW = 1e4;

  /** A variance below this share of the largest counts as none. */
  private static final double NEGLIGIBLE = 1e-45;

  /** The square of a few roundings. */
  private static final double DEFLATED = 4e-30;

  private static final double NUDGE = 0.01;
  private static final int MOST_ITERATIONS = 400;

  private final LocalModel model;
  private final Structure.Factorisation problem;
  private final Supplier<LanczosCheck> lanczos;
  private final Bases bases;
  private final VectorKernels kernels;
  private final int rank;
  private final double[][] components;
  private final double[] variances;
  private final RandomGenerator random = new SplittableRandom(0);
  private double residual;

  ComponentCheck(
      LocalModel model, Structure.Factorisation problem, Supplier<LanczosCheck> lanczos) {
    this.model = model;
    this.problem = problem;
    this.lanczos = lanczos;
    bases = new Bases(model.point().engine());
    kernels = new VectorKernels(model.point().engine());
    rank = problem.rank();
    components = SmallMatrices.columnsOf(model.point().x(), rank);
    SmallMatrices.rotateToOrthogonal(components);
    variances = new double[rank];
    Arrays.setAll(variances, c -> Vectors.dot(components[c], components[c]) + problem.l2());
    SmallMatrices.orthonormalise(components);
  }

  /** Gives the answer, the curvature and any better point. */
  void judge(Verdict verdict) {
    double[] noises = new double[rank];
    double[][] products = productsByGradient();
    if (products == null || !fits(components, products, variances, noises, ACCURACY / 2)) {
      products = times(components);
      // Rounding can only excuse a misfit, so it is measured only if there is one.
      if (!fits(components, products, variances, noises, ACCURACY)) {
        noises = noises(components, products);
      }
    }
    int used = 0;
    while (used < rank && variances[used] - problem.l2() > ACCURACY * problem.l2() + noises[used]) {
      used++;
    }
    verdict.eps = Math.max(verdict.eps, 2 * verdict.gradientNorm());
    double[][] kept = Arrays.copyOf(components, used);
    boolean matches = fits(kept, products, variances, noises, ACCURACY);
    double weakest = used < rank ? problem.l2() : variances[rank - 1];
    double[] beside = new double[products[0].length];
    Vectors.randomUnit(random, beside);
    deflate(beside, kept, used);
    double margin = ACCURACY * weakest + noise(beside, kept, used);
    Finding missed =
        used == beside.length
            ? Finding.clear(Double.NaN, 0)
            : lanczos.get().run(negatedBeside(kept), weakest + 4 * margin, weakest + 2 * margin);
    Direction larger = missed.direction();
    verdict.epsH = 4 * margin + 2 * residual + (variances[rank - 1] - weakest);
    if (larger != null && (matches || -larger.curvature() > 2 * weakest)) {
      escape(larger, verdict);
    } else if (!matches) {
      verdict.as(Verdict.Answer.NOT_STATIONARY, Remarks.COMPONENTS).improvement = refined();
      verdict.eps = verdict.gradientNorm() / 2;
    } else {
      // Turning a component towards the largest variance beside them has this curvature.
      double lowest = used < rank || rank == 1 ? weakest + missed.lowest() : 0;
      Finding finding = new Finding(missed.outcome(), lowest, null, missed.failureProbability());
      boolean clear = missed.outcome() == Finding.Outcome.CLEAR;
      verdict.with(true, finding, clear ? blurred(noises) : Remarks.undecided(0));
    }
  }

  /** A warning if only rounding excused a component's misfit; else nothing. */
  private String blurred(double[] noises) {
    for (int c = 0; c < rank; c++) {
      if (noises[c] > BLURRED * variances[c]) {
        return Remarks.blurredComponents(c + 1);
      }
    }
    return "";
  }

  /**
   * C times each component without a pass, or null if the gradient's rounding could show in it. The
   * gradient is U(UᵀU + l2) − CU, and each component is U times an eigenvector of UᵀU.
   */
  private double @Nullable [][] productsByGradient() {
    if (!(variances[0] < NARROW * (variances[rank - 1] - problem.l2()))) {
      return null;
    }
    double[][] columns = SmallMatrices.columnsOf(model.point().x(), rank);
    double[][] weights = new double[rank][rank];
    for (int c = 0; c < rank; c++) {
      for (int k = 0; k < rank; k++) {
        weights[c][k] = kernels.dot(columns[k], components[c]) / (variances[c] - problem.l2());
      }
    }
    double[][] products = SmallMatrices.columnsOf(model.point().gradient(), rank);
    bases.recombine(List.of(products), weights);
    for (int c = 0; c < rank; c++) {
      kernels.combine(variances[c], components[c], -1, products[c], products[c]);
    }
    return products;
  }

  /** Moving the weakest combination of U's columns towards a larger variance leads down. */
  private void escape(Direction larger, Verdict verdict) {
    double[][] columns = SmallMatrices.columnsOf(model.point().x(), rank);
    double[][] combinations =
        SmallMatrices.eigensystem(SmallMatrices.symmetricProduct(columns, columns)).vectors();
    double[] step = new double[model.point().dimension()];
    Arrays.setAll(step, at -> larger.vector()[at / rank] * combinations[rank - 1][at % rank]);
    // Other weak combinations get a nudge each, so that one escape frees them all.
    int nudged = 0;
    double[] nudge = new double[larger.vector().length];
    for (int c = 0; c < rank - 1; c++) {
      if (variances[c] < -larger.curvature() / 2) {
        nudged++;
        Vectors.randomUnit(random, nudge);
        deflate(nudge, components, c);
        double[] combination = combinations[c];
        Arrays.setAll(step, at -> step[at] + NUDGE * nudge[at / rank] * combination[at % rank]);
      }
    }
    Vectors.normalize(step);
    double curvature = (variances[rank - 1] + larger.curvature()) / (1 + nudged * NUDGE * NUDGE);
    verdict.with(
        true,
        new Finding(Finding.Outcome.NEGATIVE, curvature, new Direction(step, curvature), 0),
        "");
    verdict.epsH = Math.min(verdict.epsH, -curvature / 2);
    verdict.improvement = new LineProbe(model, Tangent.FREE).bothWays(step, -curvature / 2);
    if (verdict.improvement == null) {
      components[rank - 1] = larger.vector();
      verdict.improvement = refined();
    }
  }

  /** Whether each vector is an eigenvector with its value, to this share of the value. */
  private boolean fits(
      double[][] vectors, double[][] products, double[] values, double[] noises, double share) {
    boolean fits = true;
    residual = 0;
    for (int c = 0; c < vectors.length; c++) {
      double[] rest = products[c].clone();
      Vectors.axpy(-values[c], vectors[c], rest);
      residual = Math.hypot(residual, Vectors.norm(rest));
      for (int larger = 0; larger < c; larger++) {
        double coupling = Math.abs(Vectors.dot(vectors[larger], rest));
        fits &=
            coupling
                <= Math.sqrt(values[larger]) * Math.sqrt(share * share * values[c] + noises[c]);
      }
      deflate(rest, vectors, c);
      fits &= Vectors.norm(rest) <= share * values[c] + noises[c];
    }
    return fits;
  }

  /** What rounding adds to each product, beside the larger components. */
  private double[] noises(double[][] vectors, double[][] products) {
    double[][] again =
        times(Arrays.stream(vectors).map(ComponentCheck::third).toArray(double[][]::new));
    double[] noises = new double[vectors.length];
    Arrays.setAll(noises, c -> gap(vectors[c], again[c], products[c], vectors, c));
    return noises;
  }

  private double noise(double[] v, double[][] larger, int count) {
    double[] product = new double[v.length];
    double[] ofThird = new double[v.length];
    problem.covariance().multiply(v, product);
    problem.covariance().multiply(third(v), ofThird);
    return gap(v, ofThird, product, larger, count);
  }

  private double gap(double[] v, double[] ofThird, double[] product, double[][] larger, int count) {
    Vectors.combine(3, ofThird, -1, product, ofThird);
    double removed = NEGLIGIBLE * variances[0] + 1e-15 * Vectors.norm(ofThird);
    // Deflation leaves its own rounding, squared, but only in columns that both vectors use.
    for (int c = 0; c < count; c++) {
      double shared = 0;
      for (int i = 0; i < v.length; i++) {
        shared += Math.abs(larger[c][i] * v[i]);
      }
      removed += DEFLATED * variances[c] * shared * shared;
    }
    deflate(ofThird, larger, count);
    return 16 * Vectors.norm(ofThird) + removed;
  }

  /** The second round removes the rounding of the first. */
  private void deflate(double[] v, double[][] columns, int count) {
    for (int round = 0; round < 2; round++) {
      bases.deflate(v, Arrays.asList(columns).subList(0, count));
    }
  }

  private static double[] third(double[] v) {
    return Arrays.stream(v).map(entry -> entry / 3).toArray();
  }

  /** −C, on the vectors that are orthogonal to {@code kept}. */
  private SymmetricOperator negatedBeside(double[][] kept) {
    return Hessian.of(
        components[0].length,
        (v, out) -> {
          double[] beside = v.clone();
          deflate(beside, kept, kept.length);
          Vectors.scale(-1, beside);
          problem.covariance().multiply(beside, out);
          deflate(out, kept, kept.length);
        });
  }

  /**
   * Refines the components by Knyazev's locally optimal block iteration: the best vectors in the
   * span of the present ones, their residuals and the previous ones.
   */
  private Improvement refined() {
    double[][] vectors = components.clone();
    SmallMatrices.orthonormalise(vectors);
    double[][] previous = {};
    double[] values = new double[rank];
    for (int i = 0; i < MOST_ITERATIONS; i++) {
      double[][] products = times(vectors);
      for (int c = 0; c < rank; c++) {
        // Else the rounding of a larger component would give a constant column some variance.
        double[] beside = products[c].clone();
        deflate(beside, vectors, c);
        values[c] = Math.max(0, Vectors.dot(vectors[c], beside));
      }
      if (fits(vectors, products, values, noises(vectors, products), AIM * ACCURACY)) {
        break;
      }
      double[][] basis = extended(vectors, products, previous);
      double[][] weights =
          SmallMatrices.eigensystem(SmallMatrices.symmetricProduct(basis, times(basis))).vectors();
      previous = vectors;
      vectors = new double[rank][];
      Arrays.setAll(vectors, c -> SmallMatrices.combination(basis, weights[c]));
      SmallMatrices.orthonormalise(vectors);
    }
    for (int c = 0; c < rank; c++) {
      Vectors.scale(Math.sqrt(Math.max(0, values[c] - problem.l2())), vectors[c]);
    }
    double[] x = new double[model.point().dimension()];
    SmallMatrices.writeByRows(vectors, x);
    return new Improvement(x, Math.max(0, model.point().value() - model.point().valueAt(x)));
  }

  private double[][] extended(double[][] vectors, double[][] products, double[][] previous) {
    double[][] basis = Arrays.copyOf(vectors, 3 * rank);
    int size = rank;
    for (double[] candidate : Stream.concat(Stream.of(products), Stream.of(previous)).toList()) {
      double[] v = candidate.clone();
      // What rounding alone leaves of a vector is not orthogonal, and the second round shows that.
      if (size < v.length
          && SmallMatrices.orthogonalise(v, basis, size) > 0
          && SmallMatrices.orthogonalise(v, basis, size) > 0.5) {
        basis[size++] = v;
      }
    }
    return Arrays.copyOf(basis, size);
  }

  /** C times each vector, as many in a pass as U has columns. */
  private double[][] times(double[][] vectors) {
    double[][] products = new double[vectors.length][];
    double[] block = new double[model.point().dimension()];
    double[] product = new double[block.length];
    for (int first = 0; first < vectors.length; first += rank) {
      int from = first;
      int count = Math.min(rank, vectors.length - first);
      Arrays.setAll(block, at -> at % rank < count ? vectors[from + at % rank][at / rank] : 0);
      problem.product().accept(block, product);
      System.arraycopy(SmallMatrices.columnsOf(product, rank), 0, products, first, count);
    }
    return products;
  }
}
