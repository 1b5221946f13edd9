package org.unsaddle.solver.internal.spider;

import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Refusal;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Hyperparameters;
import org.unsaddle.solver.internal.stochastic.Method;

/**
 * What the SPIDER drivers share: lines 2 to 6 of Algorithm 1 in Fang, Li, Lin and Zhang, "SPIDER:
 * near-optimal non-convex optimization via stochastic path-integrated differential estimator", and
 * its two steps. The parameter {@code step} is the paper's 1/(L·n₀), and {@code accuracy} its ε.
 */
abstract class Spider extends Method {
  /** A norm in the metric tells the user's only roughly, so the estimate aims this far below ε. */
  private static final double MARGIN = 0.25;

  final SpiderEstimate v;
  final boolean online;
  long s2;
  long q;
  double rate;
  double accuracy;
  private final Batch batch;
  private long sinceRefresh;

  Spider(Run run, double[] start) {
    this(run, run.oracle(), start, isOnline(run, false) ? 2 : BatchSize.FULL, Steps.IN_METRIC);
  }

  Spider(Run run, Oracle problem, double[] start, double multiple, Steps steps) {
    super(run, problem, start, multiple, steps);
    online = multiple != BatchSize.FULL;
    v = new SpiderEstimate(isPlain() ? problem : oracle);
    batch = run.newBatch();
  }

  /** Reads the parameter {@code mode}. A stream is always online, and so is a fixed batch. */
  static boolean isOnline(Run run, boolean byDefault) {
    boolean stream = run.oracle().kind() == Kind.STREAM;
    boolean sampled = stream || run.tuning().isFixed("batch");
    boolean online =
        new Hyperparameters(run)
            .isSecond("mode", sampled || byDefault, "1 (finite-sum) or 2 (online)");
    if (sampled && !online) {
      throw new Refusal("mode 1 takes every term, so it suits neither a stream nor a fixed batch");
    }
    return online;
  }

  /** Brings v to x. Returns false once the descent has stalled. */
  final boolean track(double[] x) {
    if (sinceRefresh > 0 && sinceRefresh < q) {
      sinceRefresh++;
      advance(x);
      return true;
    }
    sinceRefresh = 1;
    boolean going = snapshot(x);
    v.restart(x, snapshot.gradient(), snapshot.batch());
    return going;
  }

  /** Makes the next {@link #track} a refresh. */
  final void refreshNext() {
    sinceRefresh = 0;
  }

  /** Whether v has just been refreshed, and is small. */
  final boolean isStationary() {
    return sinceRefresh == 1 && snapshot.isStationary();
  }

  /** Line 5. */
  void advance(double[] x) {
    v.advance(x, batch.draw(run.random(), s2));
  }

  /** Option I. Where ‖v‖ ≤ 2ε̃ it asks for a refresh instead, to confirm that or to lower ε. */
  final void normalisedStep(double[] x) {
    double norm = v.norm();
    double eps = isPlain() ? run.eps() : MARGIN * run.eps() * snapshot.slope() / snapshot.norm();
    double small = parameters.adapts("accuracy") ? Math.max(eps, accuracy / 4) : eps;
    if (norm <= small && sinceRefresh > 1) {
      refreshNext();
    } else {
      step(x, norm > 0 ? rate * accuracy / norm : 0);
    }
  }

  /** Option II. */
  final void clippedStep(double[] x) {
    double norm = v.norm();
    step(x, norm > 2 * accuracy ? rate * accuracy / norm : rate / 2);
  }

  /** Steps against v. */
  final void step(double[] x, double eta) {
    if (!stepRule.move(x, eta, v.vector())) {
      refreshNext();
    }
  }

  /** Equations (3.3) and (3.6). The adaptive ε is half the gradient at the last refresh. */
  @Override
  protected void choose() {
    double s1 = batchSize.get();
    s2 =
        parameters.count(
            "mini-batch", () -> Math.sqrt(online ? 2 * s1 : s1) / n0(), batchSize::miniBatch);
    q =
        parameters.count(
            "epoch-length",
            () -> Math.floor(n0() * Math.sqrt(online ? s1 / 2 : s1)),
            () -> batchSize.steps(s2));
    chooseStep();
  }

  final void chooseStep() {
    rate = stepRule.size(() -> 1 / (constants.smoothness() * n0()), q);
    accuracy = parameters.real("accuracy", parameters::eps, () -> snapshot.slope() / 2);
  }

  final double n0() {
    return run.tuning().get("n0", () -> 1);
  }

  /** K = 4LΔn₀/ε² steps, by Theorems 1 and 2. */
  @Override
  protected double work() {
    return 4 * descentSteps() * n0() * (2.0 * s2 + (double) batchSize.get() / q);
  }
}
