package org.unsaddle.certificate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Traits;

/**
 * Tries finite steps where the second-order model says nothing: along directions without curvature,
 * and wherever f does not rise as the model predicts at the shortest step that could show it.
 */
final class FlatDirections {
  /** The nominal nanoseconds that the steps may take, beyond the first few. */
  private static final double AFFORDABLE = 5e8;

  private static final double PASSES_A_DIRECTION = 40;
  private static final int MOST_DIRECTIONS = 24;
  private static final int MIXTURES = 8;

  /** Along a symmetry equal terms round alike, so a sum errs by more than its noise shows. */
  private static final double SYMMETRIC_ROUNDING = 16;

  private final LocalModel model;
  private final Face face;
  private final Subspace space;
  private final LineProbe probe;
  private final RandomGenerator random = new SplittableRandom(0);
  private final int budget;
  private final boolean settled;
  private @Nullable Improvement improvement;
  private boolean flat;

  /**
   * Tries the open unknowns of a face.
   *
   * @param found the directions in which the search for negative curvature found none of any sign
   * @param leftover a fall of up to this is put down to the gradient
   * @param resolved whether the point has passed the default test of the gradient
   */
  FlatDirections(
      LocalModel model,
      Face face,
      Subspace space,
      List<double[]> found,
      double leftover,
      boolean resolved) {
    this.model = model;
    this.face = face;
    this.space = space;
    double rounding = SYMMETRIC_ROUNDING * model.point().resolution();
    probe = new LineProbe(model, space.tangent()).ignoring(Math.max(leftover, rounding));
    settled = resolved || leftover <= model.grain();
    Point point = model.point();
    Traits traits = point.oracle().traits();
    double affordable = AFFORDABLE / PASSES_A_DIRECTION / traits.passCost();
    budget = (int) Math.max(2, Math.min(MOST_DIRECTIONS, affordable));
    for (double[] step : point.oracle().structure().finiteSteps(point.x())) {
      flat = true;
      improvement = improvement == null ? probe.jump(step) : improvement;
    }
    if (space.size() == 0 || improvement != null) {
      return;
    }
    List<double[]> directions = new ArrayList<>(found);
    if (!(space.metric() instanceof FormedMetric)) {
      directions.addAll(axes(model::isBlank));
    }
    flat |= !directions.isEmpty();
    if (model.isConvex() && !traits.userCode()) {
      return;
    }
    tryAll(directions);
    if (improvement == null && !flat && !risesAsPredicted()) {
      flat = true;
      tryAll(axes(j -> true));
      directions.add(softDirection(space));
    }
    if (improvement == null && !directions.isEmpty()) {
      tryValley(mixture(directions));
    }
  }

  /** A visibly lower point, if a step found one. */
  @Nullable Improvement improvement() {
    return improvement;
  }

  /** Whether the curvature fails to pin the point down in some direction. */
  boolean isFlat() {
    return flat;
  }

  /** A valley that bends away from every straight line, as in (y − x²)² − x⁴/2, is followed. */
  private void tryValley(double[] v) {
    boolean known = !model.point().term().isOpaque();
    if (settled && known && space.size() > 1 && space.metric() instanceof FormedMetric formed) {
      Valley valley = new Valley(model, face, space, formed, v);
      improvement = probe.alongValley(v, valley.energy(), valley::floor);
    }
  }

  /** The chosen unknowns, each at its own scale: one by one, or if there are many in mixtures. */
  private List<double[]> axes(IntPredicate chosen) {
    int[] unknowns = Arrays.stream(face.open()).filter(chosen).toArray();
    List<double[]> axes = new ArrayList<>();
    for (int i = 0; i < Math.min(unknowns.length, budget); i++) {
      double[] axis = new double[model.point().dimension()];
      for (int k = i; k < unknowns.length; k += budget) {
        double weight = unknowns.length <= budget ? 1 : random.nextGaussian();
        axis[unknowns[k]] = weight / Math.sqrt(model.scales()[unknowns[k]]);
      }
      axes.add(space.widen(space.narrow(axis)));
    }
    return axes;
  }

  /** Mixtures find a term such as xyz, and single directions one that a mixture would drown. */
  private void tryAll(List<double[]> directions) {
    int mixtures = directions.size() > 1 ? Math.min(budget, MIXTURES) : 0;
    for (int i = 0; i < mixtures && improvement == null; i++) {
      // Where nothing has curvature the scales are arbitrary, so the unknowns' sizes get a turn.
      double[] v =
          mixture(i % 2 == 0 ? directions : directions.stream().map(probe::bySize).toList());
      improvement = probe.bothWays(v, i % 2 == 0 ? directions.size() / 2.0 : energy(v));
    }
    for (int i = 0; i < Math.min(budget, directions.size()) && improvement == null; i++) {
      improvement = probe.bothWays(directions.get(i), 0.5);
    }
  }

  private double energy(double[] v) {
    return Arrays.stream(face.open()).mapToDouble(j -> model.scales()[j] * v[j] * v[j]).sum() / 2;
  }

  private double[] mixture(List<double[]> directions) {
    double[] v = new double[model.point().dimension()];
    directions.forEach(direction -> Vectors.axpy(random.nextGaussian(), direction, v));
    for (int j : face.open()) {
      v[j] = face.side(j) == 0 ? v[j] : face.side(j) * Math.abs(v[j]);
    }
    return space.widen(space.narrow(v));
  }

  /** One random direction has a share of every other, so any that misbehaves shows in it. */
  private boolean risesAsPredicted() {
    int[] twoSided = Arrays.stream(face.open()).filter(j -> face.side(j) == 0).toArray();
    if (twoSided.length == space.size()) {
      return risesAsPredicted(space);
    }
    try (Subspace inside = new Subspace(model, twoSided, model.scales(), 0)) {
      return twoSided.length == 0 || risesAsPredicted(inside);
    }
  }

  /** A random direction of length 1 in the metric, which favours low curvatures. */
  private double[] softDirection(Subspace within) {
    double[] drawn = new double[within.size()];
    Vectors.randomUnit(random, drawn);
    within.metric().solveUpper(drawn);
    return within.widen(drawn);
  }

  private boolean risesAsPredicted(Subspace within) {
    double[] v = softDirection(within);
    double[] step = within.narrow(v);
    double[] product = new double[step.length];
    within.operator(true).multiply(step, product);
    double energy = Vectors.dot(step, product) / 2;
    // On a single point, such as a vertex, nothing is left of the direction but rounding.
    return Math.abs(energy) < 1e-12 || (energy > 0 && probe.risesAsPredicted(v, energy));
  }
}
