package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.solver.internal.metric.MetricSource;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.EvaluationCosts;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * The phase for sums of very many terms: SCSG (Lei, Ju, Chen and Jordan, "Non-convex finite-sum
 * optimization via SCSG methods") in the metric, on snapshots that grow to all the terms. An epoch
 * that reads N terms shrinks the gradient by about √(d/N), so with n ≫ d a pass gains digits.
 *
 * <p>Departures: an epoch has a fixed length, and ends on the mean of its second half; after a full
 * snapshot it reads a quarter of the terms; and it gives way to the full-batch phase once it is no
 * faster.
 */
final class SampledDescent extends Method {
  /** Full passes are as fast with fewer terms for each unknown, or a smaller nominal cost. */
  private static final int TERMS_PER_UNKNOWN = 1000;

  private static final double CHEAP_PASS = 1e6;

  /** The metric may cost so many passes. */
  private static final double BUILD_PASSES = 2;

  /** Beyond this share of the terms, a full snapshot gains more than a larger sample. */
  private static final double LARGEST_SAMPLE = 1.0 / 16;

  /** After a full snapshot, an epoch reads this share of the terms. */
  private static final double EPOCH_SHARE = 1.0 / 4;

  private static final int FEWEST_STEPS = 16;

  /** It ends when so many passes have not halved the gradient. */
  private static final double PATIENCE = 4;

  private final VarianceReduction estimator;
  private long b;
  private long m;
  private double eta;

  private SampledDescent(Run run, double[] start) {
    super(run, start, BatchSize.ONLINE);
    estimator = new VarianceReduction(this);
  }

  /** Whether the problem has terms enough, cheap to sample, and a metric that is not a guess. */
  static boolean suits(Run run) {
    Oracle oracle = run.oracle();
    Traits traits = oracle.traits();
    double n = oracle.terms();
    return oracle.kind() == Kind.FINITE_SUM
        && n >= (double) TERMS_PER_UNKNOWN * run.dimension()
        && traits.passCost() > CHEAP_PASS
        && !run.proximal().isPresent()
        && !traits.remote()
        && traits.opening() != Traits.Opening.STOCHASTIC
        && n * EvaluationCosts.ofTerm(oracle) <= 4 * traits.passCost()
        && (MetricSource.isOffered(oracle) || MetricSource.isFormed(oracle))
        && MetricSource.termsPerBuild(oracle) <= BUILD_PASSES * n;
  }

  /** Moves x if that lowers the objective. Returns false if its gradient was already small. */
  static boolean open(Run run, double[] x) {
    double[] gradient = new double[x.length];
    double before = run.oracle().evaluate(Batch.ALL, x, gradient);
    if (Vectors.norm(gradient) <= run.eps()) {
      return false;
    }
    double[] reached = x.clone();
    Method.driver(SampledDescent::new).get().descend(run, reached);
    if (run.oracle().evaluate(Batch.ALL, reached, gradient) < before
        && Vectors.isFinite(gradient)) {
      Vectors.copy(reached, x);
    }
    return true;
  }

  @Override
  protected Ending descend(double[] x) {
    double reference = 0;
    double halvedAt = run.passes();
    while (!isPlain() && snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      if (snapshot.norm() <= reference / 2) {
        reference = 0;
        halvedAt = run.passes();
      } else if (run.passes() > halvedAt + PATIENCE) {
        break;
      }
      reference = Math.max(reference, snapshot.norm());
      estimator.averagedEpoch(x, m, b, eta);
    }
    return Ending.STALLED;
  }

  @Override
  protected void choose() {
    double n = run.oracle().terms();
    if (batchSize.get() > LARGEST_SAMPLE * n) {
      batchSize.takeAll();
    }
    double terms = snapshot.batch().isAll() ? EPOCH_SHARE * n : snapshot.batch().count();
    b = (long) Math.ceil(Math.min(batchSize.miniBatch(), terms / FEWEST_STEPS));
    m = (long) Math.ceil(terms / b);
    eta = stepRule.size(() -> Double.NaN, m);
  }

  @Override
  protected String name() {
    return "SCSG";
  }

  @Override
  protected double work() {
    return Double.NaN;
  }
}
