package org.unsaddle.solver.internal.stochastic;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.metric.Metric;
import org.unsaddle.solver.internal.metric.MetricSource;
import org.unsaddle.solver.internal.metric.Variables;
import org.unsaddle.solver.internal.run.Run;

/**
 * Keeps the metric up to date between epochs. Each epoch's step corrects it. It is built anew at
 * intervals that grow with the length of the descent, since the Hessian settles as the point does.
 */
final class Rescaling {
  /** A build waits until the epochs since the last have cost this share of it. */
  private static final double LEAST_WORK = 0.25;

  /** An epoch that shrinks the gradient by this factor shows that the metric still fits. */
  private static final double BRISK = 0.2;

  /** Until f has fallen by this share of its whole fall, or of itself, the Hessian is the same. */
  private static final double MOVED = 2e-3;

  /** A metric that misses some curvature by this factor is shifted to cover it. */
  private static final double MISFIT = 32;

  private static final int POWER_STEPS = 3;

  private final Run run;
  private final Variables variables;
  private final Metric metric;
  private final MetricSource source;
  private final BatchSize size;
  private final Snapshot snapshot;
  private final StepRule stepRule;
  private final RandomGenerator random;
  private final Batch batch;
  private final double[] change;
  private int age;
  private int nextBuild;
  private double passesAtBuild;
  private double fall;
  private double fallAtBuild;
  private boolean brisk;
  private boolean unmoved;

  Rescaling(Run run, Variables variables, BatchSize size, Snapshot snapshot, StepRule stepRule) {
    this.run = run;
    this.variables = variables;
    this.size = size;
    this.snapshot = snapshot;
    this.stepRule = stepRule;
    metric = variables.metric();
    random = new SplittableRandom(run.options().seed() + 1);
    source = new MetricSource(run.oracle(), run.engine(), random);
    batch = run.newBatch();
    change = new double[run.dimension()];
  }

  /** Declares that the point has jumped, so that the metric says nothing about it. */
  void restart() {
    age = 0;
    fall = 0;
  }

  /** Learns from the epoch that led from the snapshot to z, which {@code failed} or not. */
  void learn(double[] z, boolean failed) {
    unmoved = Vectors.maxAbs(z) == 0;
    Vectors.combine(1, snapshot.trial.gradient, -1, snapshot.kept.gradient, change);
    metric.fromUser(change);
    double bend = Vectors.dot(z, change);
    double target = stepRule.idealCurvature();
    // Both figures are for the function that the epoch saw, whose gradient was the snapshot's.
    double[] gradient = snapshot.gradient();
    double slopeLeft = 1 + bend / Vectors.dot(z, gradient);
    double stiffness = bend / Vectors.dot(z, z) / target;
    if (!failed || (snapshot.trial.isFinite() && stiffness > 1)) {
      metric.update(z, change, target);
    } else {
      metric.dropUpdates();
    }
    Vectors.axpy(1, gradient, change);
    double normLeft = Vectors.norm(change) / Vectors.norm(gradient);
    fall += failed ? 0 : snapshot.value() - snapshot.trial.value;
    fallAtBuild = failed ? Double.NEGATIVE_INFINITY : fallAtBuild;
    brisk = !failed && normLeft < BRISK && snapshot.kept.isExact();
    stepRule.observe(slopeLeft, normLeft);
  }

  /** Fits the metric, the sampling and L to a new snapshot, which is the origin. */
  void refit() {
    SampledPoint at = snapshot.kept;
    if (age > 0 && unmoved) {
      snapshot.express();
      return;
    }
    // Terms drawn by importance lie scattered, which costs a disk more than it gains.
    boolean weighs = at.isExact() && run.engine().files().runLength() == 1;
    variables.drawBy(weighs ? run.oracle().termCurvatures(at.x) : null);
    if (age == 0 || (at.norm > run.eps() && isBuildDue())) {
      build(at);
      nextBuild = age + Math.max(1, age / 2);
      passesAtBuild = run.passes();
      fallAtBuild = fall;
    } else if (metric.isFull()) {
      metric.dropUpdates();
    }
    age++;
    snapshot.express();
  }

  private boolean isBuildDue() {
    double perPass = run.oracle().kind() == Kind.STREAM ? 1 : run.oracle().terms();
    double work = (run.passes() - passesAtBuild) * perPass;
    boolean moved = fall - fallAtBuild > MOVED * Math.min(fall, Math.abs(snapshot.value()));
    return (metric.isFull() || (age >= nextBuild && moved && !brisk))
        && work >= LEAST_WORK * MetricSource.termsPerBuild(run.oracle());
  }

  private void build(SampledPoint at) {
    metric.close();
    Preconditioner base = source.at(at.x, 0, at.size);
    double ahead = Math.abs(at.value) / at.norm / at.norm;
    if (base == null && MetricSource.isOffered(run.oracle()) && Double.isFinite(ahead)) {
      // The sigmoid loss, for one, has no curvature at 0.
      Vectors.combine(1, at.x, -ahead, at.gradient, change);
      base = source.at(change, 0, at.size);
    }
    metric.restart(base, at.x, random);
    size.setOverhead(metric.cost());
    double norm = measure();
    if (norm > MISFIT * metric.expectedCurvature()) {
      double shift = missedCurvature() / Math.sqrt(MISFIT);
      metric.close();
      metric.restart(source.at(at.x, shift, at.size), at.x, random);
      norm = measure();
    }
    // Where the Hessian vanishes, a step must still be of a sane length, or promise a sane fall.
    snapshot.express();
    double slope = snapshot.slope();
    double least = slope * Math.min(1, 2 * slope / Math.abs(at.value));
    double smoothness = least > norm ? least : norm;
    stepRule.rescale(smoothness > Double.MIN_NORMAL ? smoothness : 1, !batch.isAll());
  }

  /** The norm of a mini-batch's Hessian, which is what limits the step. */
  private double measure() {
    batch.draw(random, (long) size.miniBatch());
    return Extremes.of(variables, batch, snapshot.point(), run.engine(), random).norm();
  }

  /** The curvature, in the user's variables, along which the metric is furthest too low. */
  private double missedCurvature() {
    double[] v = new double[change.length];
    Vectors.randomUnit(random, change);
    double curvature = 0;
    for (int i = 0; i < POWER_STEPS; i++) {
      Vectors.copy(change, v);
      variables.hessianProduct(batch, snapshot.point(), v, change);
      curvature = Vectors.normalize(change);
    }
    metric.toUser(change);
    double shift = curvature / Vectors.dot(change, change);
    return Double.isFinite(shift) ? shift : 0;
  }
}
