package org.unsaddle.solver.internal.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.difference.DifferenceResiduals;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/** Residuals whose evaluations are booked, and kept within the bounds. */
final class MeteredResiduals implements Residuals {
  private final Residuals given;
  private final long terms;
  private final ProximalTerm term;
  private final Meter meter;

  private MeteredResiduals(Residuals given, long terms, ProximalTerm term, Meter meter) {
    this.given = given;
    this.terms = terms;
    this.term = term;
    this.meter = meter;
  }

  /**
   * A problem's residuals as a run sees them, with a Jacobian by differences if they have none.
   * Null if there are none, or if only differences of values can keep to the term's domain.
   */
  static @Nullable Residuals of(Oracle problem, ProximalTerm term, Meter meter) {
    Residuals given = term.isOpaque() ? null : problem.residuals();
    if (given == null) {
      return null;
    }
    Residuals metered = new MeteredResiduals(given, problem.terms(), term, meter);
    return problem.kind() == Kind.VALUES_ONLY
        ? new DifferenceResiduals(metered, problem.dimension(), term)
        : metered;
  }

  @Override
  public int count() {
    return given.count();
  }

  @Override
  public Linearization at(double[] x) {
    meter.spend(given.comeWithJacobian() ? Meter.Work.GRADIENTS : Meter.Work.VALUES, terms);
    if (term.hasBounds() && !Vectors.isFinite(x)) {
      // NaN lies within no bounds.
      double[] nowhere = new double[count()];
      Arrays.fill(nowhere, Double.NaN);
      return new Linearization(
          nowhere,
          accuracy -> {
            throw new IllegalStateException("there is no Jacobian outside the domain");
          });
    }
    double[] inside = x.clone();
    term.clamp(inside);
    Linearization there = given.at(inside);
    return new Linearization(there.residuals(), accuracy -> metered(there.jacobian(accuracy)));
  }

  /** A product with a Jacobian that is not stored is a pass of first derivatives. */
  private Jacobian metered(Jacobian jacobian) {
    if (jacobian.isStored()) {
      return jacobian;
    }
    return Jacobian.of(
        jacobian.rows(),
        jacobian.columns(),
        (v, out) -> {
          meter.spend(Meter.Work.GRADIENTS, terms);
          jacobian.multiply(v, out);
        },
        (u, out) -> {
          meter.spend(Meter.Work.GRADIENTS, terms);
          jacobian.multiplyTransposed(u, out);
        });
  }
}
