package org.unsaddle.solver.internal;

import java.util.SplittableRandom;
import org.unsaddle.curvature.internal.CurvatureScale;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Traits;

/**
 * The tolerances that a driver aims at. Defaults are provisional, since only the final check knows
 * the scale at the final point. They are measured again when the work done has quadrupled, or the
 * gradient has fallen far.
 */
final class Targets {
  /** Aiming inside the tolerance leaves room for its change between here and the final point. */
  private static final double MARGIN = 0.5;

  /** Searches start this much looser than the default, and tighten if the certificate objects. */
  private static final double FIRST_SEARCH = 16;

  private static final int SAMPLE = 256;
  private static final double FIRST_INTERVAL = 100;
  private static final double FALL = 1e-4;

  private final Tolerances tolerances;
  private final MeteredOracle oracle;
  private final Engine engine;
  private final ProximalTerm proximal;
  private double statedEps;
  private double statedEpsH;
  private double eps;
  private double epsH;
  private double steepest;
  private double tightening = 1;
  private double searchCeiling = Double.POSITIVE_INFINITY;
  private double nextMeasurement = Double.POSITIVE_INFINITY;

  Targets(Tolerances tolerances, MeteredOracle oracle, Engine engine, ProximalTerm proximal) {
    this.tolerances = tolerances;
    this.oracle = oracle;
    this.engine = engine;
    this.proximal = proximal;
    statedEps = tolerances.givenEps().orElse(Double.NaN);
    statedEpsH = tolerances.givenEpsH().orElse(Double.NaN);
    eps = tolerances.givenEps().orElse(0);
    epsH = tolerances.givenEpsH().orElse(0);
  }

  Tolerances tolerances() {
    return tolerances;
  }

  double eps() {
    return tightening * eps;
  }

  double epsH() {
    return Math.min(epsH, searchCeiling);
  }

  /** The gradient tolerance for a result that no check has judged. */
  double statedEps() {
    return statedEps;
  }

  /** The curvature tolerance for a result that no check has judged. */
  double statedEpsH() {
    return statedEpsH;
  }

  /** Takes the first measurement, if any is needed. */
  void begin(double[] x, double value, double[] gradient, double passes) {
    if (!tolerances.areGiven() || proximal.isPresent()) {
      measure(x, value, gradient, passes);
    }
  }

  /** Measures again at an accepted iterate, if it is time. */
  void follow(double[] x, double value, double[] gradient, double norm, double passes) {
    steepest = Math.max(steepest, norm);
    boolean fallen = norm < FALL * steepest && nextMeasurement < Double.POSITIVE_INFINITY;
    if (fallen || (passes >= nextMeasurement && norm > eps())) {
      steepest = norm;
      measure(x, value, gradient, passes);
    }
  }

  /** Measures again at an iterate of a stream, which has no accepted ones, if it is time. */
  void followStream(double[] x, double passes) {
    if (passes >= nextMeasurement && oracle.kind() == Kind.STREAM) {
      double[] gradient = new double[x.length];
      measure(x, oracle.evaluate(sample(), x, gradient) + proximal.value(x), gradient, passes);
    }
  }

  /** Takes over the tolerances of a check that did not end the run. */
  void adopt(Verdict verdict) {
    if (Double.isFinite(verdict.eps())) {
      setEps(verdict.eps());
    }
    if (Double.isFinite(verdict.epsH())) {
      setEpsH(verdict.epsH());
    }
  }

  /** The driver stopped too early for the certificate, by its own estimate of the gradient. */
  void tightenGradient() {
    tightening /= 2;
  }

  /** The driver's finder missed a direction of this curvature. */
  void tightenSearch(double missed) {
    searchCeiling = Math.min(epsH(), Math.abs(missed)) / 2;
  }

  private void measure(double[] x, double value, double[] gradient, double passes) {
    boolean moves = tolerances.givenEps().isEmpty() || proximal.isPresent();
    nextMeasurement = moves ? Math.max(FIRST_INTERVAL, 4 * passes) : Double.POSITIVE_INFINITY;
    Traits traits = oracle.traits();
    boolean sampled =
        oracle.kind() == Kind.STREAM
            || (traits.opening() != Traits.Opening.NONE && !traits.remote());
    Batch batch = sampled ? sample() : Batch.ALL;
    try (LocalCurvature local = new LocalCurvature(oracle.hessianAt(batch, x), traits, engine)) {
      CurvatureScale scale = local.scale(x, gradient);
      if (scale.isFinite()) {
        proximal.fitStep(scale.norm(), x, gradient);
        double eps = tolerances.eps(scale, x, value, oracle.gradientError(x, value, gradient));
        if (oracle.kind() == Kind.STREAM && tolerances.givenEps().isEmpty()) {
          eps = Math.max(eps, StreamCertificate.defaultEps(oracle, x));
        }
        setEps(eps);
        setEpsH(tolerances.givenEpsH().orElse(Tolerances.LOOSEST_CURVATURE * scale.norm()));
      }
    }
  }

  private Batch sample() {
    return new Batch(oracle.terms()).draw(new SplittableRandom(0), SAMPLE);
  }

  private void setEps(double stated) {
    statedEps = stated;
    eps = tolerances.givenEps().orElse(MARGIN * stated);
  }

  private void setEpsH(double stated) {
    statedEpsH = stated;
    epsH = tolerances.givenEpsH().orElse(FIRST_SEARCH * stated);
  }
}
