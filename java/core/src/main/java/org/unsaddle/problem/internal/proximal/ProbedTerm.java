package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;

/**
 * The geometry of a user's term, from differences of its proximal map. At z = x − η∇f that map's
 * derivative J is 0 along the directions that the term holds, and (I + η·C)⁻¹ along the others,
 * where C is the curvature of the term or of its constraint.
 */
final class ProbedTerm implements Constraint {
  /** η times the largest curvature. It keeps J within 5% of a projection. */
  private static final double STEP = 0.05;

  /** Radii of the differences, relative to the largest entry of z, in the order of preference. */
  private static final double[] RADII = {1e-6, 1e-8, 1e-10};

  private static final double STRAIGHT = 1e-3;

  /** What the series below leave of a curvature as large as the scale. */
  private static final double TRUNCATION = 2e-5;

  private static final int SAMPLES = 4;

  private final Proximal term;

  ProbedTerm(Proximal term) {
    this.term = term;
  }

  /** The unknowns that the term moves along its surface share one scale, as its map does. */
  @Override
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    double bend = Vectors.norm(gradient) / Vectors.norm(x);
    double stiffness = Math.max(Vectors.maxAbs(scales), Double.isFinite(bend) ? bend : 0);
    Derivative derivative = new Derivative(x, gradient, stiffness);
    double[] v = signs(x.length, new SplittableRandom(1));
    double[] moved = derivative.times(v);
    for (int j = 0; j < scales.length; j++) {
      boolean untouched = Math.abs(moved[j] - v[j]) <= 1e-9 && scales[j] > 0;
      scales[j] = untouched ? scales[j] : stiffness;
    }
  }

  @Override
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    double shortest = Arrays.stream(lengths).min().orElseThrow();
    return new Derivative(x, gradient, 1 / shortest / shortest);
  }

  @Override
  public boolean isFlat() {
    return false;
  }

  /** The gradient mapping (x − prox(x − η·gradient))/η, exact wherever the map moves nothing. */
  static double[] mapping(Proximal term, double[] x, double[] gradient, double eta) {
    double[] z = new double[x.length];
    Vectors.combine(1, x, -eta, gradient, z);
    double[] mapped = z.clone();
    term.apply(mapped, eta);
    Arrays.setAll(mapped, j -> gradient[j] + (z[j] - mapped[j]) / eta);
    return mapped;
  }

  private static double[] signs(int count, RandomGenerator random) {
    return random.doubles(count, -1, 1).map(u -> u + Math.copySign(1, u)).toArray();
  }

  private final class Derivative implements Tangent {
    private final double[] x;
    private final double eta;
    private final double[] z;
    private final double[] slopes;
    private double[] centre;
    private double radius;
    private double error = Double.POSITIVE_INFINITY;

    Derivative(double[] x, double[] gradient, double stiffness) {
      this.x = x;
      eta = stiffness > 0 ? STEP / stiffness : 1;
      z = new double[x.length];
      Vectors.combine(1, x, -eta, gradient, z);
      centre = z;
      double size = Vectors.maxAbs(z) > 0 ? Vectors.maxAbs(z) : 1;
      for (int i = 0; i < RADII.length && error == Double.POSITIVE_INFINITY; i++) {
        measure(RADII[i] * size);
      }
      if (error == Double.POSITIVE_INFINITY) {
        centre = widestSide(RADII[0] * size);
        measure(RADII[1] * size / 4);
      }
      slopes = times(mapping(term, x, gradient, eta));
    }

    /** Sets the error at this radius, unless the map has a kink within it. */
    private void measure(double trialRadius) {
      radius = trialRadius;
      RandomGenerator random = new SplittableRandom(0);
      double[] first = signs(z.length, random);
      double[] second = signs(z.length, random);
      double[] bent = shiftAt(first, radius);
      Vectors.axpy(1, shiftAt(first, -radius), bent);
      Vectors.axpy(-2, shiftAt(first, 0), bent);
      double[] defect = times(first);
      Vectors.axpy(1, times(second), defect);
      Vectors.axpy(1, first, second);
      Vectors.axpy(-1, times(second), defect);
      if (Vectors.maxAbs(bent) <= STRAIGHT * radius && Vectors.maxAbs(defect) <= STRAIGHT) {
        error = Vectors.maxAbs(defect) / STEP + (Vectors.maxAbs(bent) > 0 ? TRUNCATION : 0);
      }
    }

    /**
     * At a kink, a nearby z on the side where the term holds least, which is the stricter choice. A
     * mean of feasible moves points into the interior of the feasible directions.
     */
    private double[] widestSide(double reach) {
      RandomGenerator random = new SplittableRandom(2);
      double[] atKink = shiftAt(z, 0);
      double[] moved = z.clone();
      for (int i = 0; i < SAMPLES; i++) {
        double[] v = signs(z.length, random);
        Vectors.axpy(1, shiftAt(v, reach), moved);
        Vectors.axpy(1, shiftAt(v, -reach), moved);
        Vectors.axpy(-2, atKink, moved);
      }
      return moved;
    }

    /** How far the map moves the point at {@code step} along v. */
    private double[] shiftAt(double[] v, double step) {
      double[] point = new double[z.length];
      Vectors.combine(1, centre, step, v, point);
      double[] mapped = point.clone();
      term.apply(mapped, eta);
      Vectors.axpy(-1, point, mapped);
      return mapped;
    }

    double[] times(double[] v) {
      double step = radius / Vectors.maxAbs(v);
      double[] product = v.clone();
      if (Double.isFinite(step)) {
        double[] change = shiftAt(v, step);
        Vectors.axpy(-1, shiftAt(v, -step), change);
        Vectors.axpy(0.5 / step, change, product);
      }
      return product;
    }

    @Override
    public void project(double[] step) {
      Vectors.copy(times(step), step);
    }

    @Override
    public void reduce(double[] gradient) {
      project(gradient);
    }

    /** Twice, because J is only near a projection. */
    @Override
    public void keepNormal(double[] v, boolean dual) {
      Vectors.axpy(-1, times(v), v);
      Vectors.axpy(-1, times(v), v);
    }

    /** C = (J⁻¹ − I)/η, by its series in I − J. */
    @Override
    public void addCurvature(double[] step, double[] out) {
      double[] power = step.clone();
      for (int order = 0; order < 4; order++) {
        Vectors.axpy(-1, times(power), power);
        Vectors.axpy(1 / eta, power, out);
      }
    }

    @Override
    public double[] slopes(double[] gradient) {
      return slopes.clone();
    }

    /** Keeps the push against the surface, so that what is held stays held. */
    @Override
    public void retract(double[] point) {
      Arrays.setAll(point, j -> point[j] + (z[j] - x[j] + eta * slopes[j]));
      term.apply(point, eta);
    }

    @Override
    public double error() {
      return error;
    }
  }
}
