package org.unsaddle.solver.internal.stochastic;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Search;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.difference.DifferenceHessian;
import org.unsaddle.solver.internal.run.Escape;
import org.unsaddle.solver.internal.run.Run;

/**
 * A method's searches for negative curvature, and its steps along what they find. A step of the
 * paper's length takes the paper's sign; an adaptive one is searched on both signs.
 *
 * <p>In the metric a search is short and reads only samples, for curvature that matters is then a
 * good share of L. If the certificate finds what it missed, the next search is a thorough one, in
 * the user's variables. Either way a direction is returned in those.
 */
public final class NegativeCurvature {
  /** A default tolerance starts at this share of ‖H‖, until the certificate asks for less. */
  private static final double FIRST_SHARE = 1.0 / 64;

  private static final double LOOSEST_SHARE = 0.5;
  private static final double LARGEST_SAMPLE = 1 << 16;

  /** In the metric, the mini-batches that a search reads where the gradient is small, and not. */
  private static final int NEAR_PRODUCTS = 64;

  private static final int FAR_PRODUCTS = 8;

  /** NEON's one sample is as large as so many mini-batches. */
  private static final int SAMPLE_BATCHES = 2;

  /** How a step of fixed length gets its sign. */
  public enum Sign {
    /** Against a fresh estimate of the gradient; + where that is 0. */
    DOWNHILL,
    /** By the toss of a coin. */
    RANDOM
  }

  private final Method method;
  private final Run run;
  private final Snapshot snapshot;
  private final Batch batch;
  private final double[] gradient;
  private final double share;
  private final Sign sign;
  private int entries;
  private boolean missed;

  /** For a {@code method} whose paper steps {@code share}·ε_H/ρ with the given sign. */
  public NegativeCurvature(Method method, double share, Sign sign) {
    this.method = method;
    this.share = share;
    this.sign = sign;
    run = method.run;
    snapshot = method.snapshot;
    batch = run.newBatch();
    gradient = new double[run.dimension()];
  }

  /** Notes that the method starts, or that the certificate has sent it back. */
  public void enter() {
    entries++;
    // Sent back with a gradient that is still small, it has missed some curvature.
    missed = entries > 1 && snapshot.norm() <= run.eps();
  }

  /** Searches the whole problem at the snapshot. */
  public @Nullable Direction search() {
    Direction found =
        isInMetric()
            ? searchInMetric(method.oracle, (long) method.batchSize.miniBatch(), 1)
            : run.findNegativeCurvature(run.oracle(), snapshot.kept.x, tolerance());
    return run.oracle().kind() == Kind.STREAM ? confirmed(found) : found;
  }

  /** Searches one fresh sample at the snapshot, as NEON does. */
  public @Nullable Direction searchSample() {
    if (batch.draw(run.random(), sampleSize()).isAll()) {
      return search();
    }
    if (isInMetric()) {
      return confirmed(searchInMetric(new SampleView(method.oracle, batch), 1, SAMPLE_BATCHES));
    }
    Oracle view = new SampleView(run.oracle(), batch);
    return confirmed(run.findNegativeCurvature(view, snapshot.kept.x, tolerance()));
  }

  private boolean isInMetric() {
    return !method.coordinates.isPlain() && !(missed && snapshot.norm() <= run.eps());
  }

  /** Searches {@code view} on batches of a size, each worth so many {@code miniBatches}. */
  private @Nullable Direction searchInMetric(Oracle view, long size, int miniBatches) {
    double l = method.stepRule.smoothness();
    double excess = Math.max(1, snapshot.norm() / method.parameters.eps());
    double products = (double) (excess > 1 ? FAR_PRODUCTS : NEAR_PRODUCTS) / miniBatches;
    // A whole sum has no noise to measure, which takes half of a short search.
    products /= size == view.terms() && miniBatches == 1 ? 2 : 1;
    Direction found =
        run.findNegativeCurvature(
            view,
            snapshot.point(),
            Math.min(LOOSEST_SHARE, FIRST_SHARE * excess) * l,
            new Search.Limits(l, size, products));
    if (found == null) {
      return null;
    }
    Objects.requireNonNull(method.coordinates.variables).metric().toUser(found.vector());
    return found.unit();
  }

  /** The size of that sample: L²·ln(6d/δ)/γ² by NEON's Lemma 4, or the snapshot's. */
  private long sampleSize() {
    double logarithm = Math.log(6 * run.dimension() / run.options().failureProbability());
    double most = run.oracle().kind() == Kind.STREAM ? LARGEST_SAMPLE : run.oracle().terms();
    return method.parameters.count(
        "curvature-batch",
        () -> Math.min(most, 16 * logarithm * Math.pow(smoothness() / epsH(), 2)),
        () -> Math.min(most, adaptiveSampleSize()));
  }

  private double adaptiveSampleSize() {
    Oracle oracle = run.oracle();
    long size =
        isInMetric()
            ? SAMPLE_BATCHES * (long) method.batchSize.miniBatch()
            : snapshot.batch().sizeOf(oracle.terms());
    return EvaluationCosts.ofBatch(oracle, size) < EvaluationCosts.ofBatch(oracle, oracle.terms())
        ? size
        : oracle.terms();
  }

  /** Moves z along ±{@code direction}. Returns false, with z unchanged, if that gains nothing. */
  public boolean escape(double[] z, Direction direction) {
    double[] x = method.coordinates.toUser(z);
    if (isSearched()) {
      if (!Escape.along(run, snapshot.batch(), x, direction)) {
        return false;
      }
    } else {
      Vectors.axpy(length() * signOf(x, direction.vector()), direction.vector(), x);
      run.countEscape();
    }
    missed = false;
    method.coordinates.moveTo(x, z);
    method.safeguard.jump();
    return true;
  }

  /** Whether the length of an escape is searched. */
  public boolean isSearched() {
    return method.parameters.adapts("escape-step") && !run.tuning().isFixed("rho");
  }

  /** The paper's length of an escape. */
  public double length() {
    return run.tuning().get("escape-step", () -> share * epsH() / method.constants.rho());
  }

  /** Reports the paper's numbers, where they apply. */
  public void choose() {
    if (!isSearched()) {
      length();
    }
  }

  /** The theorems' cost of ρ²Δ/ε_H³ searches that succeed and some that fail, at (L/ε_H)² each. */
  public double searchWork(double failing) {
    double escapes = Math.pow(method.constants.rho() / epsH(), 2) * method.constants.gap() / epsH();
    return (escapes + failing) * Math.pow(smoothness() / epsH(), 2);
  }

  /** The ε_H of the formulas, which divide by it. */
  public double epsH() {
    return run.epsH() > 0 ? run.epsH() : FIRST_SHARE * smoothness();
  }

  /**
   * The tolerance of a search. An adaptive one is as much looser than ε_H as the gradient is larger
   * than ε, so a method that searches in every iteration pays in full only near the end.
   */
  private double tolerance() {
    if (run.tuning().isPaper()) {
      return epsH();
    }
    boolean provisional = entries <= 1 && run.options().epsH().isEmpty();
    boolean far = snapshot.norm() > run.eps();
    if (!provisional && !far) {
      return epsH();
    }
    double norm = method.constants.hessianNormAt(snapshot.kept.x);
    double finest = provisional && norm > 0 ? FIRST_SHARE * norm : epsH();
    double loosened = far ? finest * snapshot.norm() / method.parameters.eps() : finest;
    return Math.max(finest, Math.min(LOOSEST_SHARE * norm, loosened));
  }

  /** One sample has directions of negative curvature that the problem lacks; a second tells. */
  private @Nullable Direction confirmed(@Nullable Direction found) {
    if (found == null || run.tuning().isPaper()) {
      return found;
    }
    double[] x = snapshot.kept.x;
    DifferenceHessian.product(
        run.oracle(),
        batch.draw(run.random(), 4 * method.batchSize.get()),
        x,
        found.vector(),
        DifferenceHessian.RADIUS,
        new double[x.length],
        new double[x.length],
        gradient);
    double curvature = Vectors.dot(found.vector(), gradient);
    return curvature <= found.curvature() / 4 ? new Direction(found.vector(), curvature) : null;
  }

  private double signOf(double[] x, double[] v) {
    if (sign == Sign.RANDOM) {
      return run.random().nextBoolean() ? 1 : -1;
    }
    run.oracle().evaluate(batch.draw(run.random(), method.batchSize.get()), x, gradient);
    return Vectors.dot(gradient, v) > 0 ? -1 : 1;
  }

  private double smoothness() {
    return method.constants.smoothness();
  }
}
