package org.unsaddle.certificate.internal;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A point of a problem, with the smooth part's value and gradient there. Its arrays are read only.
 */
public record Point(
    Oracle oracle,
    ProximalTerm term,
    Engine engine,
    double[] x,
    double smooth,
    double[] gradient,
    SlopeErrors errors) {
  /** The number of unknowns. */
  int dimension() {
    return x.length;
  }

  /** The objective, with the proximal term. */
  double value() {
    return smooth + term.value(x);
  }

  /** The least fall of the objective that counts, unless its values prove noisier. */
  double resolution() {
    return Math.max(
        errors.noise(), Tolerances.resolution(oracle, Math.abs(smooth) + Math.abs(term.value(x))));
  }

  /** The objective at another point; infinite where it or its gradient is not finite. */
  double valueAt(double[] other) {
    double total = Vectors.isFinite(other) ? term.value(other) : Double.NaN;
    if (Double.isFinite(total) && oracle.kind() == Kind.VALUES_ONLY) {
      total += oracle.value(Batch.ALL, other);
    } else if (Double.isFinite(total)) {
      double[] slopes = new double[other.length];
      total += oracle.evaluate(Batch.ALL, other, slopes);
      total = Vectors.isFinite(slopes) ? total : Double.NaN;
    }
    return Double.isFinite(total) ? total : Double.POSITIVE_INFINITY;
  }

  /** The unknowns that are on no bound and no kink. */
  int[] interior() {
    IntPredicate inside = j -> x[j] > term.floor(j, x[j], 0) && x[j] < term.ceiling(j, x[j], 0);
    return IntStream.range(0, x.length).filter(term.hasEdges() ? inside : j -> true).toArray();
  }
}
