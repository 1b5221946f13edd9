package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.difference.ForwardHessian;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * Cheaper models than a Hessian formed by central differences, which takes four gradients or more
 * for each unknown. That accuracy is needed only near a singular matrix. So a cheaper model stands
 * in only if it shows that the Hessian is positive definite on every direction that is open.
 */
final class DefiniteModels {
  /** Lanczos costs about so many gradients to set up, and so many a step with the Newton step's. */
  private static final int SETUP_CALLS = 40;

  private static final int STEP_CALLS = 3;
  private static final int LEAST_STEPS = 25;

  /**
   * Random probes dilute the error along one soft direction, so a lower curvature proves little.
   */
  private static final double LEAST_SHARE = 0x1p-14;

  /** A slope holds an unknown if one step of a difference against it costs so many resolutions. */
  private static final double FIRM = 64;

  /** A probe is so many times as long as the columns' steps, so that it has other errors. */
  private static final double PROBE_STEPS = 7.389;

  /** The largest error that a probe may show in the metric, where 1 could hide a saddle. */
  private static final double CONTRACTION = 0.1;

  /** The probes end once the start's part along such an error would have to be this small. */
  private static final double UNLIKELY = 1e-6;

  /** Against a diagonal metric, the error's bound is so many times the largest that was seen. */
  private static final double HEADROOM = 100;

  private static final double LEAST_BOUND = 1e-12;

  /** Lanczos on a stencil's matrix takes this over the dimension in steps, or else the fewest. */
  private static final double FREE_WORK = 1e8;

  private static final int FEWEST_FREE_STEPS = 200;

  /** A close probe raises f by so many times its noise along each unknown. */
  private static final double CLOSE = 1e3;

  private static final double UNLIKELY_UP_CLOSE = 1e-3;

  private final Point point;
  private final double eps;
  private final Supplier<LanczosCheck> lanczos;

  /** No run's seed enters, so that a later check of the same point agrees. */
  private final RandomGenerator random;

  private @Nullable ForwardHessian verified;

  /**
   * The models at a point, where a slope within {@code eps} holds no unknown on its bound.
   *
   * @param earlier the columns of an earlier check, which are verified anew if they are near enough
   */
  DefiniteModels(
      Point point, double eps, Supplier<LanczosCheck> lanczos, @Nullable ForwardHessian earlier) {
    verified = earlier;
    this.point = point;
    this.eps = eps;
    this.lanczos = lanczos;
    random = new SplittableRandom(~point.dimension());
  }

  /** The cheapest model that serves, which the caller closes. */
  LocalModel cheapest() {
    LocalModel thorough = byOracle();
    if (point.oracle().hasExactHessian()
        || point.oracle().kind() == Kind.VALUES_ONLY
        || !point.term().isSeparable()) {
      return thorough;
    }
    boolean dense = thorough.local().isDense();
    thorough.close();
    LocalModel model = verified != null && verified.covers(point.x()) ? byColumns(verified) : null;
    if (model == null) {
      model = measured(dense);
    }
    // A large matrix would take the room that the next descent needs.
    verified = model != null && dense ? verified : null;
    return model != null ? model : byOracle();
  }

  /** By a stencil if there is one; else, if the Hessian is to be formed, in the cheaper way. */
  private @Nullable LocalModel measured(boolean dense) {
    BitSet firm = firmlyHeld();
    ForwardHessian hessian =
        new ForwardHessian(
            point.oracle(),
            point.x(),
            point.smooth(),
            point.gradient(),
            point.term(),
            point.engine(),
            firm);
    verified = null;
    if (!hessian.measureByStencil()) {
      int steps = (point.dimension() - firm.cardinality() - SETUP_CALLS) / STEP_CALLS;
      LocalModel model = dense && steps >= LEAST_STEPS ? byLanczos(steps) : null;
      if (model != null || !dense) {
        return model;
      }
      hessian.measureByColumns();
    }
    verified = hessian;
    return byColumns(hessian);
  }

  /** The columns that served last, if any did. */
  @Nullable ForwardHessian columns() {
    return verified;
  }

  private LocalModel byOracle() {
    return new LocalModel(point, point.oracle().hessianAt(Batch.ALL, point.x()), point.dimension());
  }

  private BitSet firmlyHeld() {
    ProximalTerm term = point.term();
    double least = FIRM * point.resolution();
    BitSet firm = new BitSet();
    for (int j = 0; term.hasEdges() && j < point.dimension(); j++) {
      double x = point.x()[j];
      double g = point.gradient()[j];
      double slope = term.slope(j, x, g);
      boolean blocked = slope > 0 ? x <= term.floor(j, x, g) : x >= term.ceiling(j, x, g);
      boolean pushes = Math.abs(slope) > Math.max(eps, least / ForwardHessian.stepAt(x));
      firm.set(j, (blocked && pushes) || term.lower(j) == term.upper(j));
    }
    return firm;
  }

  /** Products alone, unless they are going to cost more than the columns would. */
  private @Nullable LocalModel byLanczos(int mostSteps) {
    LocalModel model = byOracle().formed(false);
    return ifShown(
        model,
        space -> {
          double floor = Math.max(LEAST_SHARE, 4 * space.relativeError());
          Finding finding =
              lanczos.get().showAbove(space.operator(true), space.metric(), floor, mostSteps);
          model.setDefinite(finding);
          return finding.outcome() == Finding.Outcome.CLEAR
              && errorUpClose(model, space, closeEnergy(model, space), 1) <= 1;
        });
  }

  private @Nullable LocalModel byColumns(ForwardHessian hessian) {
    LocalModel model = new LocalModel(point, hessian, point.dimension());
    return ifShown(
        model,
        space -> {
          if (!Arrays.stream(space.unknowns()).allMatch(hessian::isMeasured)) {
            return false;
          }
          double close = closeEnergy(model, space);
          // Values that the slopes do not explain may come from a narrower well still.
          double closer =
              Math.max(hessian.leastMismatch(16 * noise(model)) / 100, CLOSE * rounding(model));
          boolean distinct = closer < close / 4;
          return space.size() == 0 || outweighsError(model, space, close, distinct ? closer : 0);
        });
  }

  /** The model if its open directions pass the test; otherwise it is closed. */
  private @Nullable LocalModel ifShown(LocalModel model, Predicate<Subspace> test) {
    boolean shown = false;
    try {
      if (model.isFinite()) {
        model.fitTermStep(eps);
        try (Subspace space = new Subspace(model, new Face(model, eps).open(), model.scales(), 0)) {
          shown = test.test(space);
        }
      }
      return shown ? model : null;
    } finally {
      if (!shown) {
        model.close();
      }
    }
  }

  /**
   * Whether the model's matrix is positive definite by more than its error, over the usual probes
   * and over close ones of these {@code energies}.
   */
  private boolean outweighsError(LocalModel model, Subspace space, double... energies) {
    FormedMetric formed = space.metric() instanceof FormedMetric metric ? metric : null;
    if (formed != null && !formed.isDefinite()) {
      return false;
    }
    double bound =
        errorBound(
            model, space, v -> probeLength(model, v), UNLIKELY, formed != null ? 1 : LEAST_BOUND);
    for (int i = 0; i < energies.length && bound <= 1; i++) {
      // What the last digits of x explain says nothing of the Hessian.
      double blur =
          energies[i] > 0 ? HEADROOM * Math.sqrt(rounding(model) / energies[i] / space.size()) : 0;
      double least = Math.min(1, Math.max(bound, blur));
      double near = errorUpClose(model, space, energies[i], least);
      bound = near > least ? near : bound;
    }
    if (formed != null || !(bound < 1)) {
      return formed != null && bound <= 1;
    }
    // These products cost no calls.
    int steps =
        (int)
            Math.max(
                FEWEST_FREE_STEPS, Math.min(3.0 * space.size(), FREE_WORK / point.dimension()));
    Finding finding = lanczos.get().showAbove(space.operator(true), space.metric(), bound, steps);
    model.setDefinite(finding);
    return finding.outcome() == Finding.Outcome.CLEAR;
  }

  /**
   * A bound, from {@code least} up, on the norm of E = C⁻¹(H − M)C⁻ᵀ, where M is the model's matrix
   * and CCᵀ the metric. It is the power method, and each product with H is a fresh difference. If
   * the norm were larger, the part of a Gaussian z along the largest eigenvector would never shrink
   * under E over the bound, so that is rarely left small.
   */
  private double errorBound(
      LocalModel model,
      Subspace space,
      ToDoubleFunction<double[]> lengthOf,
      double chance,
      double least) {
    double bound = least;
    double[] z = new double[space.size()];
    Arrays.setAll(z, i -> random.nextGaussian());
    double left = Vectors.normalize(z);
    do {
      space.metric().solveUpper(z);
      double[] v = space.widen(z);
      double length = lengthOf.applyAsDouble(v);
      Vectors.scale(length, v);
      z = space.narrow(residual(model, v));
      space.metric().solveLower(z);
      double shrinkage = Vectors.normalize(z) / length;
      if (!(shrinkage <= CONTRACTION)) {
        return Double.POSITIVE_INFINITY;
      }
      bound = Math.min(1, Math.max(bound, HEADROOM * shrinkage));
      left *= shrinkage / bound;
    } while (left > chance);
    return bound;
  }

  private double probeLength(LocalModel model, double[] v) {
    double reach = 0;
    for (int j = 0; j < v.length; j++) {
      reach = Math.max(reach, Math.abs(v[j]) / ForwardHessian.stepAt(point.x()[j]));
    }
    // Rounding the probe to the last digits of x must not turn it.
    return Math.max(PROBE_STEPS / reach, 100 * Math.sqrt(rounding(model)));
  }

  /**
   * The bound where a step in each direction is worth {@code energy}. Steps far longer may have
   * passed over a narrow well, and rounding may have absorbed part of shorter ones.
   */
  private double errorUpClose(LocalModel model, Subspace space, double energy, double least) {
    double length = Math.sqrt(energy * space.size());
    return energy == 0 ? least : errorBound(model, space, v -> length, UNLIKELY_UP_CLOSE, least);
  }

  /**
   * The change of the gradient over the step v, less the model's; NaN if v does not fit the bounds.
   * Entries that point out of them are taken backwards, at a second point.
   */
  private double[] residual(LocalModel model, double[] v) {
    double[] ahead = point.x().clone();
    double[] behind = point.x().clone();
    boolean fits = true;
    for (int j = 0; j < v.length; j++) {
      if (isInside(j, v[j])) {
        ahead[j] += v[j];
      } else {
        behind[j] -= v[j];
        fits &= isInside(j, -v[j]);
      }
    }
    double[] residual = new double[v.length];
    double[] before = point.gradient().clone();
    if (!fits
        || !Double.isFinite(point.oracle().evaluate(Batch.ALL, ahead, residual))
        || (!Arrays.equals(behind, point.x())
            && !Double.isFinite(point.oracle().evaluate(Batch.ALL, behind, before)))) {
      Arrays.fill(residual, Double.NaN);
      return residual;
    }
    Vectors.axpy(-1, before, residual);
    Vectors.axpy(-1, behind, ahead);
    model.hessian().multiply(ahead, before);
    Vectors.axpy(-1, before, residual);
    return residual;
  }

  private boolean isInside(int j, double move) {
    double moved = point.x()[j] + move;
    return Double.isFinite(moved)
        && moved >= point.term().lower(j)
        && moved <= point.term().upper(j);
  }

  /** Where f and x are 0 they imply no noise, and a small share of the columns' steps stands in. */
  private double closeEnergy(LocalModel model, Subspace space) {
    if (noise(model) > 0) {
      return CLOSE * noise(model);
    }
    double step = Rounding.STEP_WITHOUT_NOISE * ForwardHessian.stepAt(0);
    return step * step * Arrays.stream(space.narrow(model.scales())).min().orElse(0);
  }

  private double noise(LocalModel model) {
    return (point.smooth() == 0 ? 0 : Math.ulp(point.smooth())) + rounding(model);
  }

  private double rounding(LocalModel model) {
    return Rounding.ofPoint(point.x(), model.curvatures());
  }
}
