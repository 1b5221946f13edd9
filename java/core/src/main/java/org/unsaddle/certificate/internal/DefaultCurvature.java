package org.unsaddle.certificate.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * The second-order test without units. Curvature is measured against the metric. Negative curvature
 * counts if a step along it lowers f by more than the leftover gradient would, and the slight bend
 * beside a valley of minima does not. Where the Hessian is flat, finite steps decide.
 */
final class DefaultCurvature {
  /** The share of the metric that Lanczos resolves, if a product is costly and if it is cheap. */
  private static final double COARSE = 0x1p-11;

  private static final double FINE = 0x1p-14;
  private static final double CHEAP_PRODUCT = 5e5;

  /** Lanczos reports a curvature this far inside its tolerance, if it happens to reach one. */
  private static final double INSIDE = 64;

  /** A curvature below this share of the metric is no mere effect of rounding in the gradient. */
  private static final double CLEARLY_NEGATIVE = 1e-3;

  private static final int MOST_ROUNDS = 12;

  /** The nominal nanoseconds that Lanczos may take to find the sign of the lowest curvature. */
  private static final double AFFORDABLE = 2e9;

  private final LocalModel model;
  private final Point point;
  private final Face face;
  private final Supplier<LanczosCheck> lanczos;
  private final double resolution;
  private final boolean resolved;
  private final List<double[]> flatDirections = new ArrayList<>();
  private boolean unsigned;
  private double tolerance;
  private double epsH;
  private Finding finding = Finding.NON_FINITE;
  private @Nullable Improvement improvement;
  private String remark = "";

  /**
   * Examines the model's point, where a slope within {@code eps} holds no unknown on its bound. It
   * is {@code resolved} if it has passed the default test of the gradient.
   */
  DefaultCurvature(
      LocalModel model, double eps, double resolution, Supplier<LanczosCheck> lanczos) {
    this.resolution = resolution;
    resolved = !Double.isNaN(resolution);
    this.model = model;
    this.lanczos = lanczos;
    point = model.point();
    face = new Face(model, eps);
    try (Subspace space = new Subspace(model, face.open(), model.scales(), 0)) {
      if (Double.isInfinite(space.tangent().error())) {
        finding = Finding.undecided(Double.NaN);
        remark = Remarks.EDGE_OF_OWN_TERM;
      } else if (space.isFinite()) {
        epsH = (space.size() + 8) * Math.ulp(1.0) * space.norm();
        search(space);
      }
    }
  }

  /** Any direction in it has unit length. */
  Finding finding() {
    return finding;
  }

  /** The absolute bound that a clear finding has shown. */
  double epsH() {
    return epsH;
  }

  /** The lowest point along a direction that was found. */
  @Nullable Improvement improvement() {
    return improvement;
  }

  String remark() {
    return remark;
  }

  private void search(Subspace open) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      flatDirections.clear();
      unsigned = false;
      CriticalCone cone = new CriticalCone(model, face, free -> examine(free, open));
      finding = cone.search();
      Direction direction = finding.direction();
      if (direction == null) {
        remark = cone.isExhausted() ? Remarks.TOO_MANY_BOUNDS : "";
        if (finding.outcome() == Finding.Outcome.CLEAR) {
          tryFiniteSteps(open);
        }
        return;
      }
      improvement =
          escape(
              direction, new LineProbe(model, open.tangent()).ignoring(resolved ? resolution : 0));
      if (improvement != null) {
        negative(direction);
        return;
      }
      if (point.term().isOpaque() && direction.curvature() < -CLEARLY_NEGATIVE) {
        // The direction may only be infeasible, and the term does not tell which ones are not.
        remark = Remarks.EDGE_OF_OWN_TERM;
        break;
      }
      tolerance = Math.max(4 * tolerance, -2 * direction.curvature());
    }
    finding = Finding.undecided(Double.NaN);
  }

  private void tryFiniteSteps(Subspace open) {
    double leftover = resolved ? resolution : 4 * new NewtonStep(model, 1e-6).decrease();
    FlatDirections flat = new FlatDirections(model, face, open, flatDirections, leftover, resolved);
    improvement = flat.improvement();
    if (improvement != null) {
      double[] step = improvement.x().clone();
      Vectors.axpy(-1, point.x(), step);
      Vectors.normalize(step);
      double[] product = new double[step.length];
      model.multiply(step, product, true);
      negative(new Direction(step, Vectors.dot(step, product)));
      remark = Remarks.fallsAtFiniteStep(improvement.gain());
    } else if (unsigned) {
      remark = Remarks.UNSIGNED;
    } else if (flat.isFlat()) {
      remark = Remarks.FLAT;
    }
  }

  private void negative(Direction direction) {
    Direction unit = direction.unit();
    finding = new Finding(Finding.Outcome.NEGATIVE, unit.curvature(), unit, 0);
    epsH = Math.max(0, -unit.curvature() / 2);
  }

  /** The lowest point along a direction of length 1 in the metric, if the curvature is real. */
  private @Nullable Improvement escape(Direction direction, LineProbe probe) {
    double bend = -direction.curvature();
    double[] v = direction.vector();
    Improvement found = probe.bothWays(v, bend / 2);
    // Damping leaves out the share of the gradient that lies along the direction itself.
    NewtonStep stiff = new NewtonStep(model, Math.min(1, Math.sqrt(bend)));
    double leftover = stiff.decrease();
    if (found != null && (resolved || found.gain() > 4 * leftover || persists(direction, stiff))) {
      return found;
    }
    if (bend < CLEARLY_NEGATIVE
        || !point.term().isSeparable()
        || point.term().l1(0) + point.term().l2(0) > 0) {
      return null;
    }
    if (found != null || point.oracle().kind() == Kind.VALUES_ONLY) {
      return found;
    }
    double least = 1e3 * leftover + 1e6 * (model.grain() - point.resolution());
    found = probe.bySlopes(direction, least);
    return found != null
        ? found
        : probe.bySlopes(new Direction(LineProbe.negated(v), -bend), least);
  }

  /** Whether half of the curvature is left after a step that removes the leftover gradient. */
  private boolean persists(Direction direction, NewtonStep step) {
    if (!point.term().isSeparable()) {
      return false;
    }
    double[] moved = new LineProbe(model, Tangent.FREE).pointAt(step.vector(), 1);
    double[] product = new double[moved.length];
    try (Hessian there = point.oracle().hessianAt(Batch.ALL, moved)) {
      there.multiply(direction.vector(), product);
    }
    return Vectors.dot(direction.vector(), product) < direction.curvature() / 2;
  }

  /**
   * A direction in the finding has length 1 in the metric, and its curvature is relative to that.
   */
  private Finding examine(int[] free, Subspace open) {
    if (free.length == open.size()) {
      return examine(open);
    }
    try (Subspace space = new Subspace(model, free, model.scales(), 0)) {
      return examine(space);
    }
  }

  private Finding examine(Subspace space) {
    Finding definite = model.definite();
    if (definite != null) {
      return definite;
    }
    if (space.metric() instanceof FormedMetric formed) {
      return byEigenvalues(space, formed);
    }
    return model.isConvex() ? Finding.clear(Double.NaN, 0) : byLanczos(space);
  }

  private Finding byEigenvalues(Subspace space, FormedMetric formed) {
    Direction lowest = model.isConvex() ? null : formed.below(tolerance);
    if (lowest != null) {
      return found(space.widen(lowest.vector()), lowest.curvature());
    }
    if (!formed.isDefinite() && !model.isConvex()) {
      epsH = Math.max(epsH, formed.shortfall() * space.norm() + space.absoluteError());
    }
    if (flatDirections.size() < point.dimension()) {
      formed.flatDirections(tolerance).forEach(flat -> flatDirections.add(space.widen(flat)));
    }
    double[] v = new double[space.size()];
    Vectors.randomUnit(new SplittableRandom(v.length), v);
    for (int i = 0; i < 6; i++) {
      formed.solve(v);
      v = space.narrow(space.widen(v));
      Vectors.normalize(v);
    }
    boolean moves = Vectors.norm(v) > 0 && Vectors.isFinite(v);
    return Finding.clear(
        moves ? Direction.measure(space.operator(true), v).curvature() : Double.NaN, 0);
  }

  private Finding byLanczos(Subspace space) {
    boolean cheap = point.oracle().traits().productCost() <= CHEAP_PRODUCT;
    double floor = Math.max(tolerance, 2 * space.relativeError());
    double share = Math.max(2 * floor, cheap ? FINE : COARSE);
    // A diagonal can be far above the curvature; a model's own metric follows it.
    boolean diagonal = model.offeredMetric() == null;
    double steps = Math.min(3.0 * space.size(), AFFORDABLE / point.oracle().traits().productCost());
    double depth = Math.max(floor, share / INSIDE);
    Finding reduced =
        diagonal || point.term().isPresent()
            ? null
            : ReducedCurvature.examine(model.hessian(), share, depth, lanczos);
    LanczosCheck.Search search =
        reduced != null
            ? new LanczosCheck.Search(reduced, null, false)
            : lanczos
                .get()
                .runInMetric(
                    space.operator(true),
                    space.metric(),
                    share,
                    depth,
                    floor,
                    diagonal ? (int) steps : 0);
    Finding found = search.finding();
    Direction direction = found.direction();
    if (direction != null) {
      return found(space.widen(direction.vector()), direction.curvature());
    }
    double[] flat = search.flat();
    if (flat != null) {
      flatDirections.add(space.widen(flat));
    }
    unsigned |= diagonal && flat == null && !search.positive();
    epsH = Math.max(epsH, share * space.norm() + space.absoluteError());
    return found;
  }

  private static Finding found(double[] v, double curvature) {
    return new Finding(Finding.Outcome.NEGATIVE, curvature, new Direction(v, curvature), 0);
  }
}
