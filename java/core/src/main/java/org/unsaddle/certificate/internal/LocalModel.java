package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Equilibration;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.Traits;

/**
 * The second-order model of a problem at one point, and the one metric in which steps and
 * curvatures are measured. The metric is the formed |H| where that is affordable, else the
 * problem's own preconditioner, else a diagonal. Nothing is computed until it is asked for.
 */
public final class LocalModel implements AutoCloseable {
  /** A problem that is convex by its structure is formed only if that costs few products. */
  private static final double CHEAP_FORM = 30;

  /** Measured scales within this factor of each other differ mostly by chance. */
  private static final double UNIFORM = 64;

  private static final double WIDE = 1e4;

  /** Without a formed matrix, each unknown's scale is at least this many times its error. */
  private static final double ERROR_MARGIN = 1e4;

  private final Point point;
  private final Hessian hessian;
  private final LocalCurvature local;
  private final long seed;
  private boolean dense;
  private double[] curvatures = {};
  private double[] scales = {};
  private final BitSet blank = new BitSet();
  private @Nullable Matrix formed;
  private @Nullable Preconditioner whole;
  private @Nullable Finding definite;
  private double rounding;

  /** Takes over {@code hessian}. Any sample that the problem takes follows from {@code seed}. */
  public LocalModel(Point point, Hessian hessian, long seed) {
    this.point = point;
    this.hessian = hessian;
    this.seed = seed;
    local = new LocalCurvature(hessian, point.oracle().traits(), point.engine());
    dense = local.isDense();
  }

  /** Decides whether the Hessian is formed, whatever either way costs. Returns this model. */
  public LocalModel formed(boolean on) {
    dense = on;
    return this;
  }

  /** Notes a search that has shown the Hessian positive definite on the open directions. */
  void setDefinite(Finding finding) {
    definite = finding;
  }

  /** That finding, if there is one. */
  @Nullable Finding definite() {
    return definite;
  }

  /** Fits the step of the gradient mapping to the curvature here. */
  void fitTermStep(double eps) {
    if (point.term().isPresent()) {
      point.term().fitStep(Vectors.maxAbs(curvatures()), point.x(), point.gradient(), eps);
    }
  }

  Point point() {
    return point;
  }

  LocalCurvature local() {
    return local;
  }

  Hessian hessian() {
    return hessian;
  }

  /** The size of each unknown's curvature: positive, or not finite if the Hessian is not. */
  double[] scales() {
    if (scales.length == 0) {
      curvatures = measure();
      rounding = Rounding.ofPoint(point.x(), curvatures);
      scales = positive(curvatures.clone());
    }
    return scales;
  }

  /** The scales, if anything has asked for them yet. */
  double @Nullable [] measuredScales() {
    return scales.length == 0 ? null : scales;
  }

  /** Whether the whole model costs next to nothing more. */
  boolean isCheap() {
    return dense && local.isNegligible();
  }

  /** The curvatures as measured, which may be 0. */
  double[] curvatures() {
    scales();
    return curvatures;
  }

  /** Whether every product so far was finite. */
  public boolean isFinite() {
    return Vectors.isFinite(scales()) && Double.isFinite(hessian.error());
  }

  /** The formed Hessian, to be read only; null if there is none. */
  @Nullable Matrix matrix() {
    scales();
    return formed;
  }

  /** Whether the Hessian on so many free unknowns is formed on its own, without the whole. */
  boolean formsPart(int size) {
    if (matrix() != null || !hasParts()) {
      return false;
    }
    double cost = hessian.partCost(size) + Math.pow(size, 3) / 3 * Traits.blocked(point.engine());
    double cheap = CHEAP_FORM * point.oracle().traits().productCost();
    return dense || (cost <= cheap && (long) size * size <= Matrix.MAX_ENTRIES);
  }

  /** An L1 term holds most unknowns at zero, and their curvature is not needed. */
  private boolean hasParts() {
    return point.term().l1(0) > 0 && hessian.partCost(1) < Traits.NEVER;
  }

  /** A metric on all unknowns that is better than the scales, if the problem offered one. */
  @Nullable Preconditioner offeredMetric() {
    scales();
    return whole;
  }

  /** Whether no curvature of unknown j could be measured. */
  boolean isBlank(int j) {
    return blank.get(j);
  }

  /** What the last digits of f and of x, together, leave unresolved of f. */
  double grain() {
    scales();
    return point.resolution() + rounding + offSurface();
  }

  /** Rounding leaves a point beside its constraint, which changes f to first order. */
  double offSurface() {
    double sum = 0;
    for (int j = 0; !point.term().isSeparable() && j < point.dimension(); j++) {
      sum += point.x()[j] == 0 ? 0 : 2 * Math.abs(point.gradient()[j]) * Math.ulp(point.x()[j]);
    }
    return sum;
  }

  /** Whether the problem's structure proves that there is no negative curvature. */
  boolean isConvex() {
    return point.term().isConvex() && hessian.floor() >= 0;
  }

  /**
   * The Hessian of f and of a separable term times v; with {@code quickly}, by the formed matrix.
   */
  void multiply(double[] v, double[] out, boolean quickly) {
    if (quickly && formed != null) {
      formed.symmetricMultiply(v, out);
    } else {
      hessian.multiply(v, out);
    }
    for (int j = 0; point.term().l2(0) > 0 && j < v.length; j++) {
      out[j] += point.term().l2(j) * v[j];
    }
  }

  /** Whether the metric would change a descent: it is formed, or its scales spread widely. */
  boolean isInformative() {
    return isFinite()
        && Vectors.maxAbs(curvatures) > 0
        && (dense || Vectors.maxAbs(scales) > WIDE * least(scales));
  }

  private double[] measure() {
    Traits traits = point.oracle().traits();
    boolean plain = !point.term().isPresent();
    boolean costly = local.formCost() > CHEAP_FORM * traits.productCost() && !local.isNegligible();
    if (!dense || ((plain || hasParts()) && costly && isConvex())) {
      whole = plain ? offeredPreconditioner() : null;
      return unformedDiagonal();
    }
    for (int attempt = 0; plain && costly && attempt < 2; attempt++) {
      Matrix bound = hessian.formLowerBound(0, attempt == 0);
      double[] diagonal = bound == null ? new double[1] : diagonalOf(bound);
      if (bound != null) {
        whole = FormedMetric.ifDefinite(bound, diagonal, new double[diagonal.length]);
      }
      if (whole != null) {
        return diagonal;
      }
    }
    formed = local.matrix();
    for (int[] group : point.oracle().structure().freeShifts()) {
      stiffen(formed, group);
    }
    return diagonalOf(formed);
  }

  /**
   * Gives curvature to a shift that leaves the objective as it is. No gradient has a part along it,
   * so no step changes, and the point is not mistaken for one on a plateau.
   */
  private void stiffen(Matrix matrix, int[] group) {
    if (point.term().covers(group[0])) {
      return;
    }
    double least = Arrays.stream(group).mapToDouble(j -> matrix.get(j, j)).min().orElse(0);
    for (int i : group) {
      for (int j : group) {
        matrix.set(i, j, matrix.get(i, j) + (j <= i ? least : 0));
      }
    }
  }

  private @Nullable Preconditioner offeredPreconditioner() {
    Preconditioner offered = point.oracle().preconditioner(point.x(), 0, seed);
    if (offered != null && !Double.isFinite(offered.norm())) {
      offered.close();
      return null;
    }
    return offered;
  }

  private double[] unformedDiagonal() {
    double[] known = hessian.diagonal();
    if (known != null && point.oracle().hasExactHessian()) {
      return known;
    }
    double[] lengths = new double[point.dimension()];
    Arrays.fill(lengths, whole == null ? 1 : whole.norm());
    if (whole != null) {
      return lengths;
    }
    double[] measured =
        known != null ? known.clone() : new Equilibration(hessian, lengths).run(0, next -> {});
    double largest = Vectors.maxAbs(measured);
    if (largest <= UNIFORM * least(measured)) {
      Arrays.fill(measured, largest);
    }
    return measured;
  }

  private static double[] diagonalOf(Matrix matrix) {
    return IntStream.range(0, matrix.rows()).mapToDouble(j -> Math.abs(matrix.get(j, j))).toArray();
  }

  private static double least(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  private double[] positive(double[] sizes) {
    double margin = formed == null ? ERROR_MARGIN : 1;
    for (int j = 0; j < sizes.length; j++) {
      double error = hessian.error(j);
      blank.set(j, sizes[j] <= 10 * error);

      sizes[j] = sizes[j] == 0 && Double.isFinite(error) ? 0 : Math.max(sizes[j], margin * error);
    }
    point.term().adjustScales(point.x(), point.gradient(), sizes);
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] =
          sizes[j] < Double.MIN_NORMAL
              ? Math.max(scaleWithoutCurvature(j), margin * hessian.error(j))
              : sizes[j];
    }
    if (formed != null && point.term().isSeparable()) {
      coverCouplings(formed, sizes);
    }
    return sizes;
  }

  /** Makes any slope on such an unknown promise a visible fall, so that it is tried. */
  private double scaleWithoutCurvature(int j) {
    double x = point.x()[j];
    double slope = Math.abs(point.term().slope(j, x, point.gradient()[j]));
    double grain = point.resolution() + rounding;
    double length = Math.max(1, Math.abs(x));
    double fall = Math.max(grain, x == 0 ? 0 : 1e3 * slope * Math.ulp(x));
    double scale = slope / 100 * (fall > 0 ? slope / fall : 1e10);
    if (scale >= Double.MIN_NORMAL && Double.isFinite(scale)) {
      return scale;
    }
    return Math.max(Double.MIN_NORMAL, (grain > 0 ? 1e8 * grain : 1) / length / length);
  }

  /**
   * In an indefinite matrix an entry can dwarf its diagonal, and would then hide all the others.
   */
  private static void coverCouplings(Matrix matrix, double[] sizes) {
    double[] roots = Arrays.stream(sizes).map(Math::sqrt).toArray();
    double[] excess = new double[sizes.length];
    double[] row = new double[sizes.length];
    for (int i = 0; i < row.length; i++) {
      matrix.readRow(i, row, 0);
      for (int j = 0; j < i; j++) {
        double ratio = Math.abs(row[j]) / roots[i] / roots[j];
        excess[i] = Math.max(excess[i], ratio);
        excess[j] = Math.max(excess[j], ratio);
      }
    }
    Arrays.setAll(sizes, j -> sizes[j] * Math.max(1, excess[j]));
  }

  @Override
  public void close() {
    if (whole != null) {
      whole.close();
    }
    local.close();
  }
}
