package org.unsaddle.certificate.internal;

import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * Lowers f across a flat direction, at a fixed distance along it. The steps are nonlinear conjugate
 * gradients in the point's metric. Where that is flat, the rise so far stands in for the curvature.
 */
final class Valley {
  private static final int MOST_STEPS = 4;
  private static final int MOST_SHORTENINGS = 6;

  /** The descent ends once a step promises less than this share of the rise. */
  private static final double SLIGHT = 0.01;

  private record Sample(double[] x, double value, double[] slopes) {}

  private final Point point;
  private final Subspace space;
  private final FormedMetric metric;
  private final double[] normal;
  private final double[] along;
  private final double[] lengths;
  private final double energy;

  /** The valley that leaves the model's point along v, under a built-in term or none. */
  Valley(LocalModel model, Face face, Subspace space, FormedMetric metric, double[] v) {
    point = model.point();
    this.space = space;
    this.metric = metric;
    double[] weighted = new double[v.length];
    lengths = new double[v.length];
    for (int j : face.open()) {
      weighted[j] = model.scales()[j] * v[j];
      lengths[j] = 1 / Math.sqrt(model.scales()[j]);
    }
    energy = Vectors.dot(weighted, v) / 2;
    normal = space.narrow(weighted);
    along = normal.clone();
    metric.solvePart(along, true);
  }

  /** What the scales make of the whole direction, as a change of f. */
  double energy() {
    return energy;
  }

  /** A point no higher than {@code start}, and as far along the direction. */
  double[] floor(double[] start) {
    Sample at = sample(start);
    double[] way = start.clone();
    Vectors.axpy(-1, point.x(), way);
    double length = Vectors.dot(normal, space.narrow(way)) / (2 * energy);
    double flat = Math.abs(at.value() - point.value()) / energy / length / length;
    // Moving the flat unknowns first could trade the bending valley for a level one beside it.
    return descend(descend(at, Double.POSITIVE_INFINITY, 2), flat, MOST_STEPS).x();
  }

  private Sample descend(Sample start, double flat, int steps) {
    Sample at = start;
    double[] step = new double[normal.length];
    double[] before = new double[normal.length];
    double fallBefore = Double.POSITIVE_INFINITY;
    for (int i = 0; i < steps && at.value() > point.value() - point.resolution(); i++) {
      double[] solved = solved(at.slopes(), flat);
      double fall = Vectors.dot(at.slopes(), solved);
      if (!(fall > Math.max(point.resolution(), SLIGHT * (at.value() - point.value())))) {
        break;
      }
      double kept = Math.max(0, (fall - Vectors.dot(before, solved)) / fallBefore);
      Vectors.combine(kept, step, -1, solved, step);
      before = at.slopes();
      fallBefore = fall;
      Sample next = search(at, step);
      if (!(next.value() < at.value())) {
        break;
      }
      at = next;
    }
    return at;
  }

  /** The step against these slopes, for the curvature {@code flat}, less its part along the way. */
  private double[] solved(double[] slopes, double flat) {
    double[] across = slopes.clone();
    metric.solvePart(across, true);
    Vectors.axpy(-Vectors.dot(normal, across) / Vectors.dot(normal, along), along, across);
    if (!metric.isDefinite()) {
      double[] curved = slopes.clone();
      metric.solvePart(curved, false);
      Vectors.combine(1, curved, 1 / flat, across, across);
    }
    return across;
  }

  /** Shortens a step until it is lower. If much slope is left, tries where its secant vanishes. */
  private Sample search(Sample from, double[] step) {
    double length = 1;
    Sample end = moved(from, step, length);
    for (int i = 0; i < MOST_SHORTENINGS && !(end.value() < from.value()); i++) {
      length /= 4;
      end = moved(from, step, length);
    }
    double first = Vectors.dot(from.slopes(), step);
    double last = Vectors.dot(end.slopes(), step);
    if (Math.abs(last) < Math.abs(first) / 3) {
      return end;
    }
    double share = last <= first ? 4 : Math.min(4, first / (first - last));
    Sample other = moved(from, step, share * length);
    return other.value() < end.value() ? other : end;
  }

  private Sample moved(Sample from, double[] step, double length) {
    double[] x = from.x().clone();
    Vectors.axpy(length, space.widen(step), x);
    point.term().clamp(x);
    if (!Vectors.isFinite(x)) {
      return from;
    }
    space.tangent().retract(x);
    return sample(x);
  }

  private Sample sample(double[] x) {
    double[] gradient = new double[x.length];
    double value = point.oracle().evaluate(Batch.ALL, x, gradient) + point.term().value(x);
    Tangent tangent = point.term().tangentAt(x, gradient, lengths.clone());
    double[] slopes = Face.slopes(point.term(), x, gradient, tangent);
    return new Sample(x, value, space.narrow(slopes));
  }
}
