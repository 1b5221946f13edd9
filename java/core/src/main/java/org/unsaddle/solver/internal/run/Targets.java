package org.unsaddle.solver.internal.run;

import java.util.SplittableRandom;
import org.unsaddle.certificate.internal.StreamCertificate;
import org.unsaddle.certificate.internal.Tolerances;
import org.unsaddle.certificate.internal.Verdict;
import org.unsaddle.curvature.internal.Lanczos;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.Options;

/**
 * The tolerances that a driver aims at. The user's stand as they are. A default is only a guess
 * from ‖H‖ at where the certificate will agree, and the certificate's objections correct it. ‖H‖ is
 * measured again when the work done has quadrupled, or the gradient has fallen far.
 */
public final class Targets {
  /** A driver aims to leave this share of the objective, and Newton steps may finish this one. */
  private static final double AIM = 1e-10;

  private static final double LAST_DIGITS = 1e-8;

  /** Where ‖H‖ is not measured, the gradient aims at this share of its largest norm. */
  private static final double GRADIENT_FALL = 1e-7;

  /** Searches start at this share of ‖H‖, and tighten if the certificate objects. */
  private static final double FIRST_SEARCH = 1.0 / 64;

  private static final int SAMPLE = 256;
  private static final int LANCZOS_STEPS = 6;
  private static final double FIRST_INTERVAL = 100;
  private static final double FALL = 1e-4;

  private final Tolerances tolerances;
  private final Oracle oracle;
  private final Engine engine;
  private final ProximalTerm proximal;
  private final boolean measures;
  private double[] start = {};
  private double startValue = Double.NaN;
  private double hessianNorm = Double.NaN;
  private double guess = Double.NaN;
  private double steepest;
  private double tightening = 1;
  private double ceiling = Double.POSITIVE_INFINITY;
  private double searchCeiling = Double.POSITIVE_INFINITY;
  private double nextMeasurement = Double.POSITIVE_INFINITY;

  Targets(Options options, Oracle oracle, Engine engine, ProximalTerm proximal) {
    tolerances = new Tolerances(options.eps(), options.epsH(), options.failureProbability());
    this.oracle = oracle;
    this.engine = engine;
    this.proximal = proximal;
    // The default solver has the metric, and so needs ‖H‖ only for a finder or a coupled term.
    boolean ownMetric = options.solver().equals("auto") && options.curvature().isEmpty();
    boolean stream = oracle.kind() == Kind.STREAM;
    measures =
        ownMetric && !stream
            ? !proximal.isSeparable()
            : proximal.isPresent() || !tolerances.areGiven();
  }

  /** The user's tolerances. */
  public Tolerances tolerances() {
    return tolerances;
  }

  double startValue() {
    return startValue;
  }

  double eps() {
    return tightening * tolerances.eps().orElse(Double.isNaN(guess) ? 0 : Math.min(guess, ceiling));
  }

  double epsH() {
    double share = Double.isNaN(hessianNorm) ? 0 : FIRST_SEARCH * hessianNorm;
    return Math.min(tolerances.epsH().orElse(share), searchCeiling);
  }

  /** The gradient tolerance for a result that no check has judged. */
  public double statedEps() {
    return tolerances.eps().orElse(Math.min(guess, ceiling));
  }

  /** The curvature tolerance for a result that no check has judged. */
  public double statedEpsH() {
    return tolerances.epsH().orElse(hessianNorm / 1024);
  }

  /** Notes the start, and takes the first measurement if any is needed. */
  public void begin(double[] x, double value, double[] gradient, double passes) {
    start = measures || tolerances.eps().isEmpty() ? x.clone() : start;
    startValue = value;
    // A start that is valued on samples has not been followed.
    steepest = steepest > 0 || proximal.isPresent() ? steepest : Vectors.norm(gradient);
    if (measures) {
      measure(x, gradient, passes);
    } else {
      // Projected steps land on their bounds, so the mapping need not look any distance ahead.
      proximal.fitStep(Math.sqrt(Double.MAX_VALUE), x, gradient, 0);
    }
    aim(x, value);
  }

  /** Follows an accepted iterate. */
  void follow(double[] x, double value, double[] gradient, double norm, double passes) {
    steepest = Math.max(steepest, norm);
    boolean fallen = norm < FALL * steepest && nextMeasurement < Double.POSITIVE_INFINITY;
    if (fallen || (passes >= nextMeasurement && norm > eps())) {
      steepest = norm;
      measure(x, gradient, passes);
    }
    aim(x, value);
  }

  /** Follows an iterate that is known only by estimates, which is all that a stream has. */
  void followEstimate(double[] x, double value, double passes) {
    if (passes >= nextMeasurement && oracle.kind() == Kind.STREAM) {
      double[] gradient = new double[x.length];
      oracle.evaluate(sample(), x, gradient);
      measure(x, gradient, passes);
    }
    if (Double.isFinite(value)) {
      aim(x, value);
    }
  }

  /** Learns from a check that did not end the run. */
  public void adopt(Verdict verdict) {
    if (verdict.answer() != Verdict.Answer.NOT_STATIONARY) {
      ceiling = Double.POSITIVE_INFINITY;
    } else if (oracle.kind() == Kind.STREAM) {
      ceiling = verdict.eps() / 2;
    } else if (verdict.decrease() > 0) {
      double goal =
          Math.max(
              verdict.resolution(),
              AIM * Math.min(startValue - verdict.value(), verdict.decrease() / LAST_DIGITS));
      ceiling = verdict.gradientNorm() * Math.sqrt(Math.min(0.25, goal / verdict.decrease()));
    }
  }

  /** Whether a {@code gain} from x, where f is {@code value}, only completes the driver's work. */
  public boolean isLastDigits(double[] x, double value, double gain, boolean stalled) {
    double size = sizeOf(x, value);
    return gain <= LAST_DIGITS * (stalled ? size : Math.min(size, startValue - value));
  }

  /** The driver stopped too early for the certificate, by its own estimate of the gradient. */
  public void tightenGradient() {
    tightening /= 2;
  }

  /** The driver's finder missed a direction of this curvature. */
  public void tightenSearch(double missed) {
    searchCeiling = Math.min(epsH(), Math.abs(missed)) / 2;
  }

  /** |f|; near a minimum of 0, a small share of what the way from the start is worth. */
  private double sizeOf(double[] x, double value) {
    double way =
        measures ? hessianNorm * Math.pow(Vectors.distance(x, start), 2) : startValue - value;
    return Math.abs(value) + (Double.isFinite(way) ? LAST_DIGITS * way : 0);
  }

  private void aim(double[] x, double value) {
    if (tolerances.eps().isEmpty() && oracle.kind() != Kind.STREAM && start.length > 0) {
      guess =
          Double.isNaN(hessianNorm)
              ? GRADIENT_FALL * steepest
              : Math.sqrt(AIM * hessianNorm) * Math.sqrt(sizeOf(x, value));
    }
  }

  private void measure(double[] x, double[] gradient, double passes) {
    boolean moves = tolerances.eps().isEmpty() || proximal.isPresent();
    nextMeasurement = moves ? Math.max(FIRST_INTERVAL, 4 * passes) : Double.POSITIVE_INFINITY;
    Traits traits = oracle.traits();
    boolean stream = oracle.kind() == Kind.STREAM;
    boolean sampled = stream || (traits.opening() != Traits.Opening.NONE && !traits.remote());
    Batch batch = sampled ? sample() : Batch.ALL;
    // Rough differences will do for a guess, and spare the search for each unknown's step.
    try (Hessian hessian =
        oracle.hasExactHessian()
            ? oracle.hessianAt(batch, x)
            : Hessian.of(x.length, (v, out) -> oracle.hessianProduct(batch, x, v, out))) {
      Lanczos lanczos = new Lanczos(hessian, engine, x.length);
      do {
        if (!lanczos.step()) {
          return;
        }
      } while (lanczos.steps() < Math.min(x.length, LANCZOS_STEPS) && lanczos.beta() > 0);
      hessianNorm = Math.max(Math.abs(lanczos.smallest()), Math.abs(lanczos.largest()));
    }
    proximal.fitStep(hessianNorm, x, gradient, tolerances.eps().orElse(0));
    if (stream && tolerances.eps().isEmpty()) {
      guess = StreamCertificate.defaultEps(oracle, x) / 2;
    }
  }

  private Batch sample() {
    return new Batch(oracle.terms()).draw(new SplittableRandom(0), SAMPLE);
  }
}
