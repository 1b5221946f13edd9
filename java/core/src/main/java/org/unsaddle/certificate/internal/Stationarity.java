package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Rounding;

/**
 * The first-order test without units. A point passes if the second-order model cannot lower f by
 * more than f resolves, or if the model's step, when tried, gains nothing and noise explains why.
 */
final class Stationarity {
  /** Multiples of the scales that are added in turn, in case rounding has misled the step. */
  private static final double[] DAMPINGS = {1e-12, 1e-9, 1e-6, 1e-3};

  /** A predicted fall within this many times the noise cannot be told from none. */
  private static final double WITHIN_NOISE = 16;

  /** A gradient's rounding is sought, and believed, as far as so many last digits of x. */
  private static final double DIGITS = 1024;

  private final LocalModel model;
  private final NewtonStep step;
  private final LineProbe probe;
  private @Nullable Improvement improvement;
  private double decrease;
  private double resolution;
  private boolean passes;

  Stationarity(LocalModel model) {
    this.model = model;
    step = new NewtonStep(model, 0);
    probe = new LineProbe(model, step.tangent());
    decrease = step.decrease();
    resolution = model.point().resolution();
    if (model.point().term().isOpaque()) {
      // The model cannot see an edge of a user's term that a plain proximal step would reach.
      improvement = probe.jump(new double[model.point().dimension()]);
    }
    if (improvement == null && !(decrease <= resolution)) {
      tryStep();
    } else {
      passes = improvement == null && step.isComplete();
    }
    if (improvement != null) {
      decrease = Math.max(decrease, improvement.gain());
    }
  }

  boolean passes() {
    return passes;
  }

  /** A visibly lower point, if the test failed because there is one. */
  @Nullable Improvement improvement() {
    return improvement;
  }

  /** How much lower the model says that f could go. */
  double decrease() {
    return decrease;
  }

  /** The least fall that counted. */
  double resolution() {
    return resolution;
  }

  NewtonStep step() {
    return step;
  }

  /** Whether the step failed because even the shortest left the function's domain. */
  boolean isBlocked() {
    return probe.isBlocked();
  }

  /**
   * A visibly lower point along the step's line, at any length. Beside a singularity the curvature
   * is huge, and predicts far less than a longer step gains.
   */
  @Nullable Improvement beyondStep() {
    boolean smooth = model.isConvex() && !model.point().oracle().traits().userCode();
    boolean moves = Vectors.maxAbs(step.lead()) > 0 && step.decrease() > 0;
    return moves && !smooth
        ? probe.ignoring(resolution).outwards(step.lead(), step.decrease())
        : null;
  }

  /** Whether f rises on both sides along the step, as it does not on an asymptote. */
  boolean risesAlongStep() {
    return !(step.decrease() > 0) || probe.risesAsPredicted(step.vector(), step.decrease());
  }

  /**
   * The step of the other unknowns, while those stay that it would move by less than a digit. The
   * coarsest go first, because the finer ones may then have more to do.
   */
  private NewtonStep representable() {
    if (!model.point().term().isSeparable() || model.matrix() == null) {
      return step;
    }
    double[] x = model.point().x();
    double[] coarseness = new double[x.length];
    BitSet stuck = new BitSet();
    for (NewtonStep rest = step; ; rest = new NewtonStep(model, 0, stuck)) {
      for (int j = 0; j < x.length; j++) {
        double move = Math.abs(rest.vector()[j]);
        double digit = Math.ulp(x[j]);
        coarseness[j] = move > 0 && move < digit ? model.scales()[j] * digit * digit : 0;
      }
      double coarsest = Vectors.maxAbs(coarseness);
      if (!(coarsest > 0)) {
        return rest;
      }
      IntStream.range(0, x.length).filter(j -> coarseness[j] >= coarsest / 1e3).forEach(stuck::set);
    }
  }

  /** What the model would promise from the errors of a gradient by differences alone. */
  private double fallFromSlopeErrors() {
    double[] errors = model.point().errors().slopes();
    if (errors.length == 0) {
      return 0;
    }
    try (Subspace space = new Subspace(model, model.point().interior(), model.scales(), 0)) {
      RandomGenerator random = new SplittableRandom(0);
      double fall = 0;
      for (int draw = 0; draw < 4; draw++) {
        double[] v =
            Arrays.stream(space.narrow(errors))
                .map(error -> error * random.nextGaussian())
                .toArray();
        space.metric().solveLower(v);
        fall += Vectors.dot(v, v) / 8;
      }
      return fall;
    }
  }

  /**
   * The same from the rounding of a given gradient. Where its terms cancel, as at the zero of a sum
   * of squares, that is more than the last digits of x explain, and the values do not show it.
   */
  private double fallFromGradientNoise() {
    Point point = model.point();
    double most = DIGITS * DIGITS * Rounding.ofPoint(point.x(), model.curvatures());
    if (point.oracle().kind() == Kind.VALUES_ONLY
        || !point.term().isSeparable()
        || !(decrease <= WITHIN_NOISE * most)) {
      return 0;
    }
    RandomGenerator random = new SplittableRandom(0);
    double[] v = new double[point.dimension()];
    for (int j : point.interior()) {
      v[j] = Math.ulp(point.x()[j]) * Math.rint(DIGITS * random.nextDouble(-1, 1));
    }
    try (Subspace space = new Subspace(model, point.interior(), model.scales(), 0)) {
      // A kink also bends the gradient, but not on both sides of x.
      return Math.min(most, Math.min(fallFromBend(space, v, 1), fallFromBend(space, v, -1)));
    }
  }

  /** The fall from errors as large as the gradient's second difference, on one side along v. */
  private double fallFromBend(Subspace space, double[] v, int side) {
    double[] bend = new double[v.length];
    double[] gradient = new double[v.length];
    for (int k = 1; k <= 3; k++) {
      model.point().oracle().evaluate(Batch.ALL, probe.pointAt(v, side * k), gradient);
      Vectors.axpy(k == 2 ? -2 : 1, gradient, bend);
    }
    double[] inMetric = space.narrow(bend);
    space.metric().solveLower(inMetric);
    double fall = Vectors.dot(inMetric, inMetric) / 2;
    return Double.isFinite(fall) ? fall : 0;
  }

  private boolean delivers() {
    return improvement != null && improvement.gain() > decrease / 1e3;
  }

  private void tryStep() {
    double grain = WITHIN_NOISE * model.grain();
    NewtonStep tried = decrease <= grain ? representable() : step;
    decrease = tried.decrease();
    improvement = probe.alongStep(tried.vector(), decrease);
    for (int i = 0; i < DAMPINGS.length && !delivers() && !(decrease <= grain); i++) {
      NewtonStep damped = new NewtonStep(model, DAMPINGS[i]);
      if (!(damped.decrease() > decrease / 2)) {
        tried = damped;
        decrease = damped.decrease();
        Improvement other =
            new LineProbe(model, damped.tangent()).alongStep(damped.vector(), decrease);
        improvement =
            other != null && (improvement == null || other.gain() > improvement.gain())
                ? other
                : improvement;
      }
    }
    if (improvement != null || probe.isBlocked()) {
      return;
    }
    double explained = grain + WITHIN_NOISE * fallFromSlopeErrors();
    double noise =
        decrease <= explained ? explained : WITHIN_NOISE * probe.noiseAlong(tried.vector());
    noise = decrease <= noise ? noise : Math.max(noise, WITHIN_NOISE * fallFromGradientNoise());
    passes = decrease <= noise && tried.isComplete();
    resolution = Math.max(resolution, passes ? decrease : noise);
    // What lies between the last digits of x is still the model's to report.
    decrease = step.decrease() <= grain ? step.decrease() : decrease;
  }
}
