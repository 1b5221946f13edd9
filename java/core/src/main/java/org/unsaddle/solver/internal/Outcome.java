package org.unsaddle.solver.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.linalg.Backend;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Minimum;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.solver.TracePoint;

/** The {@link Result} of a run. */
record Outcome(
    double[] point,
    Conclusion conclusion,
    double failureProbability,
    String solver,
    String method,
    Backend backend,
    Counts counts,
    double solveSeconds,
    double certifySeconds,
    List<TracePoint> trace,
    Map<String, Double> parameters,
    List<Minimum> minima)
    implements Result {
  @Override
  public double[] x() {
    return point.clone();
  }

  @Override
  public double value() {
    return conclusion.verdict().value();
  }

  @Override
  public double gradientNorm() {
    return conclusion.verdict().gradientNorm();
  }

  @Override
  public Status status() {
    return conclusion.status();
  }

  @Override
  public String message() {
    return Messages.of(conclusion, failureProbability);
  }

  @Override
  public double eps() {
    return conclusion.eps();
  }

  @Override
  public double epsH() {
    return conclusion.epsH();
  }

  @Override
  public OptionalDouble minCurvature() {
    Finding finding = conclusion.verdict().finding();
    return finding == null || !Double.isFinite(finding.lowest())
        ? OptionalDouble.empty()
        : OptionalDouble.of(finding.lowest());
  }

  @Override
  public OptionalDouble predictedDecrease() {
    double decrease = conclusion.verdict().decrease();
    return Double.isFinite(decrease) ? OptionalDouble.of(decrease) : OptionalDouble.empty();
  }

  @Override
  public Optional<double[]> escapeDirection() {
    return Optional.ofNullable(conclusion.verdict().direction())
        .map(direction -> direction.vector().clone());
  }

  @Override
  public String toString() {
    return message();
  }
}
