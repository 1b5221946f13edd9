package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;

/**
 * A run's proximal term, applied to all of x but the intercepts; or none, which changes nothing. It
 * is seen as three parts, each of which may be absent: bounds, an elastic net, and a {@link
 * Constraint} that couples the unknowns. A user's own term is all of the third kind, unless it is a
 * box.
 */
public final class ProximalTerm {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A step of η may cross no more than this share of a box, or the mapping would shrink. */
  private static final double BOX_SHARE = 1e-3;

  private final @Nullable Proximal term;
  private final @Nullable Box box;
  private final @Nullable Constraint constraint;
  private final ElasticNet net;
  private final int dimension;
  private final double[] head;
  private double[] mapped = {};
  private double step = 1;

  /** The term, or none, on a problem whose last unknowns are {@code intercepts}. */
  public ProximalTerm(@Nullable Proximal term, int dimension, int intercepts) {
    this.term = term;
    this.dimension = dimension;
    head = new double[term == null ? 0 : dimension - intercepts];
    net = term instanceof ElasticNet given ? given : new ElasticNet(0, 0);
    if (term == null || term instanceof ElasticNet) {
      box = null;
      constraint = null;
    } else if (term instanceof Constraint given) {
      box = term instanceof Simplex ? Box.uniform(0, INFINITY) : null;
      constraint = given;
    } else {
      box = term instanceof Box given ? given : OwnBox.of(term, head.length);
      constraint = box == null ? new ProbedTerm(term) : null;
    }
  }

  /** No term. */
  public static ProximalTerm none(int dimension) {
    return new ProximalTerm(null, dimension, 0);
  }

  /** Whether there is a term. */
  public boolean isPresent() {
    return term != null;
  }

  /** Whether there is a term, and unknown j is no intercept. */
  public boolean covers(int j) {
    return j < head.length;
  }

  /** Whether each unknown can move without regard to the others. */
  public boolean isSeparable() {
    return constraint == null;
  }

  /** Whether the term is a user's, and known only by its value and its map. */
  public boolean isOpaque() {
    return constraint instanceof ProbedTerm;
  }

  /** Whether the term is known to add no negative curvature. */
  public boolean isConvex() {
    return constraint == null || constraint.isFlat();
  }

  /** Whether any unknown may have a bound. */
  public boolean hasBounds() {
    return box != null;
  }

  /** Whether there are bounds or kinks at which an unknown can be held. */
  public boolean hasEdges() {
    return box != null || net.l1() > 0;
  }

  /** The lower bound of unknown j. */
  public double lower(int j) {
    return box == null || j >= head.length ? -INFINITY : box.lower(j);
  }

  /** The upper bound of unknown j. */
  public double upper(int j) {
    return box == null || j >= head.length ? INFINITY : box.upper(j);
  }

  /** The weight of |x_j|. */
  public double l1(int j) {
    return j < head.length ? net.l1() : 0;
  }

  /** The weight of x_j²/2. */
  public double l2(int j) {
    return j < head.length ? net.l2() : 0;
  }

  /** The lower end of the piece on which unknown j, now at x with this gradient, is smooth. */
  public double floor(int j, double x, double gradient) {
    return l1(j) > 0 && side(x, gradient) > 0 ? 0 : lower(j);
  }

  /** The upper end of that piece. */
  public double ceiling(int j, double x, double gradient) {
    return l1(j) > 0 && side(x, gradient) < 0 ? 0 : upper(j);
  }

  /** The derivative of f + ψ on that piece. */
  public double slope(int j, double x, double gradient) {
    return gradient + l1(j) * side(x, gradient) + l2(j) * x;
  }

  /** From the kink at 0, the piece that matters is the one that f falls towards. */
  private static double side(double x, double gradient) {
    return x > 0 || (x == 0 && gradient <= 0) ? 1 : -1;
  }

  /** ψ(x). */
  public double value(double[] x) {
    return term == null ? 0 : term.value(headOf(x));
  }

  /** Replaces x by prox of {@code stepSize}·ψ at x. */
  public void apply(double[] x, double stepSize) {
    if (term != null) {
      term.apply(headOf(x), stepSize);
      Vectors.copy(head, x);
    }
  }

  /** Moves x into the term's domain, and leaves it alone if it is there. */
  public void project(double[] x) {
    if (!Double.isFinite(value(x)) || (constraint != null && !isOpaque())) {
      apply(x, 1e-12 * step);
    }
  }

  /** Moves x inside the bounds. */
  public void clamp(double[] x) {
    for (int j = 0; box != null && j < head.length; j++) {
      x[j] = Math.max(box.lower(j), Math.min(box.upper(j), x[j]));
    }
  }

  /**
   * Writes the gradient mapping (x − prox(x − η·gradient))/η; the gradient, if there is no term.
   */
  public void mapping(double[] x, double[] gradient, double[] out) {
    Arrays.setAll(out, j -> separableMapping(j, x[j], gradient[j]));
    if (term != null && constraint != null) {
      Vectors.copy(ProbedTerm.mapping(term, headOf(x).clone(), headOf(gradient), step), out);
    }
  }

  /** The norm of the {@link #mapping}. */
  public double stationarity(double[] x, double[] gradient) {
    if (term == null) {
      return Vectors.norm(gradient);
    }
    if (mapped.length == 0) {
      mapped = new double[dimension];
    }
    mapping(x, gradient, mapped);
    return Vectors.norm(mapped);
  }

  /** What rounding may hide of that norm. Only a coupled term's mapping takes a difference. */
  public double stationarityError(double[] x) {
    return constraint == null ? 0 : Math.ulp(1.0) * Vectors.norm(x) / step;
  }

  /** Never subtracts a step from x, which would round a small one away. */
  private double separableMapping(int j, double x, double gradient) {
    double free = gradient + l2(j) * x;
    double shrink = 1 + step * l2(j);
    double toKink = Math.max((free - l1(j)) / shrink, Math.min((free + l1(j)) / shrink, x / step));
    return Math.max((x - upper(j)) / step, Math.min((x - lower(j)) / step, toKink));
  }

  /** The η of the gradient mapping. */
  public double step() {
    return step;
  }

  /**
   * Sets η to 1/‖H‖, or less: a long step would shrink the mapping inside a bounded domain. A
   * coupled term's η is long enough for rounding not to hide a mapping of size {@code eps}.
   */
  public void fitStep(double hessianNorm, double[] x, double[] gradient, double eps) {
    double length =
        constraint == null || Vectors.norm(x) == 0 ? Math.max(1, Vectors.norm(x)) : Vectors.norm(x);
    double resolving = constraint != null && eps > 0 ? eps / (100 * Math.ulp(length)) : INFINITY;
    double stiffness = Math.max(Math.min(hessianNorm, resolving), Vectors.norm(gradient) / length);
    for (int j = 0; box != null && j < head.length; j++) {
      if (upper(j) > lower(j)) {
        stiffness = Math.max(stiffness, Math.abs(gradient[j]) / BOX_SHARE / (upper(j) - lower(j)));
      }
    }
    step = stiffness > 0 && Double.isFinite(stiffness) ? 1 / stiffness : 1;
  }

  /** Adds to each unknown's curvature in {@code scales} what the term brings, or needs. */
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    for (int j = 0; j < head.length; j++) {
      scales[j] += net.l2();
    }
    if (constraint != null) {
      Constraint coupled = constraint;
      onHead(scales, part -> coupled.adjustScales(copyOfHead(x), copyOfHead(gradient), part));
    }
  }

  /** See {@link Constraint#tangentAt}. */
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    if (constraint == null) {
      return Tangent.FREE;
    }
    Tangent tangent =
        constraint.tangentAt(copyOfHead(x), copyOfHead(gradient), copyOfHead(lengths));
    return head.length == dimension ? tangent : new BesideIntercepts(tangent);
  }

  private double[] headOf(double[] x) {
    System.arraycopy(x, 0, head, 0, head.length);
    return head;
  }

  private double[] copyOfHead(double[] x) {
    return Arrays.copyOf(x, head.length);
  }

  private void onHead(double[] v, Consumer<double[]> change) {
    double[] part = copyOfHead(v);
    change.accept(part);
    Vectors.copy(part, v);
  }

  private final class BesideIntercepts implements Tangent {
    private final Tangent inner;

    BesideIntercepts(Tangent inner) {
      this.inner = inner;
    }

    @Override
    public void project(double[] v) {
      onHead(v, inner::project);
    }

    @Override
    public void reduce(double[] gradient) {
      onHead(gradient, inner::reduce);
    }

    @Override
    public void addCurvature(double[] v, double[] out) {
      onHead(out, part -> inner.addCurvature(copyOfHead(v), part));
    }

    @Override
    public void keepNormal(double[] v, boolean dual) {
      onHead(v, part -> inner.keepNormal(part, dual));
      Arrays.fill(v, head.length, dimension, 0);
    }

    @Override
    public double[] slopes(double[] gradient) {
      double[] slopes = gradient.clone();
      Vectors.copy(inner.slopes(copyOfHead(gradient)), slopes);
      return slopes;
    }

    @Override
    public void retract(double[] point) {
      onHead(point, inner::retract);
    }

    @Override
    public double error() {
      return inner.error();
    }
  }
}
