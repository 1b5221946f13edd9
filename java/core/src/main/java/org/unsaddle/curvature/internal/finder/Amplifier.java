package org.unsaddle.curvature.internal.finder;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;

/**
 * Runs a {@link Recurrence} on one fixed Hessian until its iterate has negative curvature.
 *
 * <p>It also runs the recurrence on the number −ε_H. An eigenvector of a lower eigenvalue grows at
 * least that fast, so once the iterate is too small to contain it there is none, unless the start
 * was unlucky. That holds at every step at once, and ends most empty searches long before the
 * theorems' counts.
 */
final class Amplifier {
  /** After the first crossing, this many steps and half as many again steepen the direction. */
  private static final int SHARPENING_STEPS = 4;

  private static final double RAISE = 1.5;

  private Amplifier() {}

  /** A recurrence and its theorem's number of steps, for a bound L on ‖H‖. */
  record Plan(Function<double[], Recurrence> recurrence, double steps) {}

  /** Amplifies a random start. A product that shows L to be too low raises it and starts again. */
  static Attempt run(Probe probe, Hessian hessian, Function<Double, Plan> planner) {
    double[] start = probe.start();
    double[] product = new double[start.length];
    double smoothness = probe.firstSmoothness(() -> probe.products().norm(hessian));
    while (smoothness > 0) {
      Plan plan = planner.apply(smoothness);
      Attempt attempt = amplify(probe, hessian, plan, start, smoothness, product);
      if (attempt != null) {
        return attempt;
      }
      smoothness = probe.smoothness(() -> RAISE * Vectors.norm(product));
    }
    return new Attempt(start, false);
  }

  private static @Nullable Attempt amplify(
      Probe probe,
      Hessian hessian,
      Plan plan,
      double[] start,
      double smoothness,
      double[] product) {
    Recurrence iterate = plan.recurrence().apply(start);
    Recurrence reference = plan.recurrence().apply(new double[] {1});
    double[] u = iterate.vector();
    double[] referenceProduct = new double[1];
    double[] best = new double[u.length];
    double lowest = 0;
    double last = probe.steps(plan.steps(), probe.terms() == Batch.UNLIMITED ? 1 : probe.terms());
    boolean mayRaise = !probe.tuning().isFixed(Probe.SMOOTHNESS);
    for (long t = 0; t <= last; t++) {
      hessian.multiply(u, product);
      double curvature = Vectors.dot(u, product);
      if (!Double.isFinite(curvature)) {
        break;
      }
      if (probe.isNegative(curvature) && curvature < lowest) {
        if (lowest == 0) {
          last = Math.min(last, 1.5 * t + SHARPENING_STEPS);
        }
        lowest = curvature;
        Vectors.copy(u, best);
      }
      if (lowest == 0) {
        if (mayRaise && curvature > smoothness) {
          return null;
        }
        if (iterate.logSize() < reference.logSize() + probe.logLeastComponent()
            || probe.givesUpAt(u)) {
          break;
        }
      }
      iterate.advance(product);
      referenceProduct[0] = -probe.tolerance() * reference.vector()[0];
      reference.advance(referenceProduct);
    }
    return lowest < 0 ? new Attempt(best, true) : new Attempt(u, false);
  }
}
