package org.unsaddle.curvature.internal.finder;

import java.util.Arrays;
import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.curvature.internal.Search;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.problem.internal.difference.DifferenceHessian;

/** Products with the Hessian at one point: the problem's own, or from gradients alone. */
final class Products {
  /** How far a one-sided difference moves an unknown, relative to its size. */
  private static final double RADIUS = 1e-7;

  /** A gradient that is itself a difference needs a wider step. */
  private static final double VALUES_ONLY_WIDENING = 256;

  /** The samples that {@link Traits} counts as one pass over a stream. */
  private static final double SAMPLES_A_PASS = 1e4;

  private static final double CALL_COST = 200;
  private static final int NOISE_PAIRS = 3;
  private static final int SMOOTHNESS_STEPS = 6;

  private final Search search;
  private final Oracle oracle;
  private final boolean gradientsOnly;
  private final double widening;
  private final double[] x;
  private final double[] ahead;
  private final double[] spare;
  private final double[] inverseSizes;
  private double work;

  Products(Search search, boolean gradientsOnly) {
    this.search = search;
    this.gradientsOnly = gradientsOnly;
    oracle = search.oracle();
    x = search.x();
    widening = oracle.kind() == Kind.VALUES_ONLY ? VALUES_ONLY_WIDENING : 1;
    ahead = new double[x.length];
    spare = new double[x.length];
    inverseSizes = new double[gradientsOnly ? x.length : 0];
    Arrays.setAll(inverseSizes, j -> 1 / Math.max(1, Math.abs(x[j])));
  }

  /** The nominal cost of the products so far. */
  double work() {
    return work;
  }

  /** The nominal cost of one product on {@code size} terms. */
  double cost(long size) {
    Traits traits = oracle.traits();
    double fixed = CALL_COST + 4.0 * x.length;
    if (size >= oracle.terms()) {
      return fixed + traits.productCost();
    }
    // A problem may have formed its mean, and then a full product says nothing of a term's cost.
    double terms = oracle.kind() == Kind.STREAM ? SAMPLES_A_PASS : oracle.terms();
    double term =
        Math.max(traits.productCost() / terms, (double) x.length / traits.smallestBatch());
    return fixed + term * (size + traits.smallestBatch());
  }

  /** The relative accuracy of a product. */
  double accuracy() {
    return gradientsOnly || !oracle.hasExactHessian() ? 1e-8 * widening : 1e-13;
  }

  /** One product on a batch that is then dropped. */
  void multiply(Batch batch, double[] v, double[] out) {
    book(batch);
    if (gradientsOnly) {
      double step = displace(v);
      oracle.gradientDifference(batch, ahead, x, out);
      Vectors.scale(1 / step, out);
    } else {
      oracle.hessianProduct(batch, x, v, out);
    }
  }

  /** As {@link #multiply}, but a difference is central, which makes it good enough to report. */
  double curvature(Batch batch, double[] v) {
    book(batch);
    double[] product = new double[x.length];
    if (gradientsOnly || !oracle.hasExactHessian()) {
      double radius = 10 * RADIUS * widening;
      DifferenceHessian.product(oracle, batch, x, v, radius, ahead, spare, product);
    } else {
      oracle.hessianProduct(batch, x, v, product);
    }
    return Vectors.dot(v, product);
  }

  /** The Hessian of one batch, for many products. The caller closes it. */
  Hessian on(Batch batch) {
    Hessian hessian = gradientsOnly ? differences(batch) : oracle.hessianAt(batch, x);
    return new Hessian() {
      @Override
      public int dimension() {
        return x.length;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        book(batch);
        hessian.multiply(v, out);
      }

      @Override
      public void close() {
        hessian.close();
      }
    };
  }

  /** Estimates the standard deviation of one term's product with v, from batches of some size. */
  double noise(double[] v, long size) {
    Batch batch = new Batch(oracle.terms(), search.engine());
    long drawn = Math.max(1, Math.min(size, oracle.terms() / 2));
    double[] first = new double[x.length];
    double[] second = new double[x.length];
    double[] gaps = new double[NOISE_PAIRS];
    multiply(batch.draw(search.random(), drawn), v, first);
    for (int i = 0; i < gaps.length; i++) {
      multiply(batch.draw(search.random(), drawn), v, second);
      Vectors.axpy(-1, second, first);
      gaps[i] = Vectors.norm(first);
      Vectors.copy(second, first);
    }
    return Vectors.norm(gaps) * Math.sqrt(drawn / (2.0 * gaps.length));
  }

  /** An estimate of ‖H‖ that errs high as a rule; NaN if a product is not finite. */
  double norm(SymmetricOperator hessian) {
    Lanczos lanczos = new Lanczos(hessian, search.engine(), search.random().nextLong());
    do {
      if (!lanczos.step()) {
        return Double.NaN;
      }
    } while (lanczos.steps() < Math.min(x.length, SMOOTHNESS_STEPS) && lanczos.beta() > 0);
    return 1.1 * Math.max(Math.abs(lanczos.smallest()), Math.abs(lanczos.largest()));
  }

  /** One gradient a product: the gradient at x is taken once. */
  private Hessian differences(Batch batch) {
    double[] atCentre = new double[x.length];
    oracle.evaluate(batch, x, atCentre);
    return Hessian.of(
        x.length,
        (v, out) -> {
          double step = displace(v);
          oracle.evaluate(batch, ahead, out);
          Vectors.axpy(-1, atCentre, out);
          Vectors.scale(1 / step, out);
        });
  }

  /** Sets {@code ahead} to x + step·v, and returns the step. */
  private double displace(double[] v) {
    double reach = 0;
    for (int j = 0; j < v.length; j++) {
      double move = Math.abs(v[j]) * inverseSizes[j];
      if (move > reach) {
        reach = move;
      }
    }
    double step = reach == 0 ? 1 : RADIUS * widening / reach;
    Vectors.combine(1, x, step, v, ahead);
    return step;
  }

  private void book(Batch batch) {
    work += cost(batch.sizeOf(oracle.terms()));
  }
}
