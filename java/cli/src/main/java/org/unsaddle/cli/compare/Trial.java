package org.unsaddle.cli.compare;

import java.util.List;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.TracePoint;

/**
 * One solver's run on one back end.
 *
 * @param minCurvature the lowest curvature seen, or NaN if none was looked at
 * @param seconds all the work after loading, the certificate included
 * @param passes evaluations of any kind, in units of the whole data
 */
record Trial(
    String solver,
    String backend,
    String status,
    String message,
    double objective,
    double gradientNorm,
    double minCurvature,
    double eps,
    double epsH,
    double seconds,
    double passes,
    long escapes,
    List<TracePoint> trace) {

  static Trial of(Result result, long rows) {
    Counts counts = result.counts();
    return new Trial(
        result.solver(),
        result.backend().label(),
        result.status().label(),
        result.message(),
        result.value(),
        result.gradientNorm(),
        result.minCurvature().orElse(Double.NaN),
        result.eps(),
        result.epsH(),
        result.solveSeconds() + result.certifySeconds(),
        (counts.gradients() + counts.hessianProducts() + counts.values()) / (double) rows,
        counts.escapes(),
        result.trace());
  }

  String name() {
    return solver + " on " + backend;
  }

  boolean isCertified() {
    return status.equals("certified");
  }

  double passesPerSecond() {
    return passes / seconds;
  }
}
