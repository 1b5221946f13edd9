package org.unsaddle.solver.internal.metric;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.SampledHessian;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.DiagonalPreconditioner;
import org.unsaddle.problem.internal.Equilibration;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * Where a stochastic driver's preconditioner comes from: the problem if it offers one, else a
 * {@link SampledHessian} if that is affordable, else a diagonal from a few products.
 */
public final class MetricSource {
  /** A problem's own preconditioner needs no more terms than this for each unknown. */
  private static final int AMPLE_TERMS = 256;

  /** A Hessian is formed if that takes at most so many passes, or so many terms. */
  private static final double FORMING_PASSES = 20;

  private static final double FORMING_TERMS = 1e5;
  private static final int LARGEST_FORMED = 1000;
  private static final int DIAGONAL_PRODUCTS = 12;
  private static final int DIAGONAL_TERMS = 4096;

  /** Measured scales within this factor of each other differ mostly by chance. */
  private static final double UNIFORM = 64;

  private final Oracle oracle;
  private final Engine engine;
  private final RandomGenerator random;
  private final Batch batch;

  /** For the user's own variables of {@code oracle}. */
  public MetricSource(Oracle oracle, Engine engine, RandomGenerator random) {
    this.oracle = oracle;
    this.engine = engine;
    this.random = random;
    batch = new Batch(oracle.terms(), engine);
  }

  /** Whether the problem has a preconditioner of its own. */
  public static boolean isOffered(Oracle oracle) {
    return oracle.traits().preconditionerCost() < Traits.NEVER;
  }

  /** The terms that one build evaluates, or the like in cost. */
  public static double termsPerBuild(Oracle oracle) {
    double n = oracle.terms();
    if (isOffered(oracle)) {
      Traits traits = oracle.traits();
      double seen = Math.min(n, (double) AMPLE_TERMS * oracle.dimension());
      return seen * traits.preconditionerCost() / traits.passCost();
    }
    return isFormed(oracle)
        ? SampledHessian.evaluations(oracle)
        : DIAGONAL_PRODUCTS * Math.min(n, DIAGONAL_TERMS);
  }

  /** Whether a problem that offers no preconditioner gets a formed one. */
  public static boolean isFormed(Oracle oracle) {
    double passes = oracle.kind() == Kind.STREAM ? 0 : FORMING_PASSES * oracle.terms();
    return oracle.dimension() <= LARGEST_FORMED
        && SampledHessian.evaluations(oracle)
            <= Math.max(passes, oracle.terms() > 1 ? FORMING_TERMS : 0);
  }

  /**
   * An approximation of |H(x)| + shift·I, or null. The caller closes it.
   *
   * @param terms how many terms the driver itself reads at once
   */
  public @Nullable Preconditioner at(double[] x, double shift, long terms) {
    if (isOffered(oracle)) {
      long sample = Math.min(2 * terms, (long) AMPLE_TERMS * x.length);
      return oracle.preconditioner(batch.draw(random, sample), x, shift, random.nextLong());
    }
    return isFormed(oracle)
        ? SampledHessian.magnitude(oracle, engine, random, x, shift)
        : diagonal(x, shift);
  }

  private @Nullable Preconditioner diagonal(double[] x, double shift) {
    batch.draw(random, DIAGONAL_TERMS);
    double[] lengths = new double[x.length];
    Arrays.fill(lengths, 1);
    Hessian hessian = Hessian.of(x.length, (v, out) -> oracle.hessianProduct(batch, x, v, out));
    double[] sizes = new Equilibration(hessian, lengths).run(0, next -> {});
    double largest = Vectors.maxAbs(sizes);
    // An unknown that the sample missed takes short steps.
    Arrays.setAll(sizes, j -> sizes[j] > 0 ? sizes[j] + shift : largest);
    double least = Arrays.stream(sizes).min().orElse(largest);
    return Double.isFinite(largest) && largest > UNIFORM * least
        ? new DiagonalPreconditioner(sizes)
        : null;
  }
}
