package org.unsaddle.solver.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.DerivativeCheck;
import org.unsaddle.solver.internal.run.Run;

/** Checks derivatives by the slopes of Taylor remainders along random lines. */
public final class TaylorCheck {
  private static final int LINES = 3;
  private static final int STEPS = 44;
  private static final int WINDOW = 4;
  private static final long STREAM_SAMPLES = 64;

  private record Report(boolean isCorrect, double slope, int expectedSlope, String message)
      implements DerivativeCheck {
    @Override
    public String toString() {
      return message;
    }
  }

  private final Run run;
  private final Oracle oracle;
  private final Batch batch;
  private final double[] x;

  /** Checks at x; a stream, on one fixed sample. */
  public TaylorCheck(Run run, double[] x) {
    this.run = run;
    this.x = x;
    oracle = run.oracle();
    batch =
        oracle.kind() == Kind.STREAM
            ? run.newBatch().draw(run.random(), STREAM_SAMPLES)
            : Batch.ALL;
  }

  /** Checks the gradient against the values. */
  public DerivativeCheck gradient() {
    if (oracle.kind() == Kind.VALUES_ONLY) {
      throw new IllegalArgumentException("the objective has no gradient to check");
    }
    return report("gradient", 2, worstSlope(this::valueSlope));
  }

  /** Checks the Hessian product against the gradient. */
  public DerivativeCheck hessian() {
    if (!oracle.hasExactHessian()) {
      throw new IllegalArgumentException("the objective has no Hessian product to check");
    }
    return report("Hessian product", 3, worstSlope(this::gradientSlope));
  }

  private static DerivativeCheck report(String subject, int expected, double slope) {
    boolean correct = slope > expected - 0.5;
    String evidence =
        Double.isNaN(slope)
            ? "the objective is not finite around this point"
            : Double.isInfinite(slope)
                ? "its Taylor model is exact to rounding"
                : String.format(
                    Locale.ROOT,
                    "the Taylor remainder has slope %.2f, and %d is expected",
                    slope,
                    expected);
    return new Report(
        correct,
        slope,
        expected,
        "The " + subject + (correct ? " passes: " : " fails: ") + evidence + ".");
  }

  private double worstSlope(ToDoubleFunction<double[]> slopeAlong) {
    double worst = Double.POSITIVE_INFINITY;
    double[] v = new double[x.length];
    for (int line = 0; line < LINES; line++) {
      // In proportion to each unknown, so that small ones are not swamped by the step.
      Arrays.setAll(v, j -> run.random().nextGaussian() * (x[j] == 0 ? 1 : Math.abs(x[j])));
      turnInside(v);
      worst = Math.min(worst, slopeAlong.applyAsDouble(v));
    }
    return worst;
  }

  /** Keeps the whole line within the bounds. */
  private void turnInside(double[] v) {
    for (int j = 0; j < v.length; j++) {
      double above = run.proximal().upper(j) - x[j];
      double below = x[j] - run.proximal().lower(j);
      if (v[j] > above || -v[j] > below) {
        v[j] = above > below ? Math.min(Math.abs(v[j]), above) : -Math.min(Math.abs(v[j]), below);
      }
    }
  }

  private double valueSlope(double[] v) {
    double[] gradient = new double[x.length];
    double[] probe = new double[x.length];
    double value = oracle.evaluate(batch, x, gradient);
    double slope = Vectors.dot(gradient, v);
    double size = Math.abs(value) + Math.abs(slope);
    return finestSlope(
        t -> {
          Vectors.combine(1, x, t, v, probe);
          return Math.abs(oracle.value(batch, probe) - value - t * slope);
        },
        size);
  }

  /**
   * Works on the gradient's remainder, which sees every entry and is one order below the value's.
   */
  private double gradientSlope(double[] v) {
    double[] gradient = new double[x.length];
    double[] product = new double[x.length];
    double[] probe = new double[x.length];
    double[] remainder = new double[x.length];
    oracle.evaluate(batch, x, gradient);
    oracle.hessianProduct(batch, x, v, product);
    return 1
        + finestSlope(
            t -> {
              Vectors.combine(1, x, t, v, probe);
              oracle.evaluate(batch, probe, remainder);
              Vectors.axpy(-1, gradient, remainder);
              Vectors.axpy(-t, product, remainder);
              return Vectors.norm(remainder);
            },
            Vectors.norm(gradient) + Vectors.norm(product));
  }

  /** The slope over the shortest steps at which the remainder is both steady and above rounding. */
  private static double finestSlope(DoubleUnaryOperator remainderAt, double size) {
    double[] logs = new double[STEPS];
    double slope = Double.NaN;
    for (int i = 0; i < STEPS; i++) {
      double remainder = remainderAt.applyAsDouble(Math.scalb(0.25, -i));
      if (remainder <= 1e-12 * size) {
        return Double.isNaN(slope) ? Double.POSITIVE_INFINITY : slope;
      }
      logs[i] = Math.log(remainder) / Math.log(2);
      if (i >= WINDOW && isStraight(logs, i)) {
        slope = (logs[i - WINDOW] - logs[i]) / WINDOW;
      }
    }
    return slope;
  }

  private static boolean isStraight(double[] logs, int last) {
    double slope = (logs[last - WINDOW] - logs[last]) / WINDOW;
    for (int i = last - WINDOW; i < last; i++) {
      if (!(Math.abs(logs[i] - logs[i + 1] - slope) <= 0.15)) {
        return false;
      }
    }
    return slope > 0.5;
  }
}
