package org.unsaddle.solver.internal.metric;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;

/**
 * The problem as a driver sees it: g(z) = f(origin + Tz), for the {@link Metric} T, with samples
 * drawn by {@link Strata} where the terms' curvatures are known. The origin follows the driver, so
 * z stays small and costs x no digits.
 */
public final class Variables implements Oracle {
  /** An evaluation that writes a mean over a batch, and may return another. */
  private enum Mean {
    GRADIENT,
    DIFFERENCE,
    PRODUCT
  }

  private final Oracle problem;
  private final Metric metric;
  private final double[] origin;
  private final double[] term;
  private final double[] direction;

  /** The last two points that were mapped, for one end of a difference is usually known. */
  private final double[][] arguments;

  private final double[][] images;
  private int newest;
  private @Nullable Strata strata;
  private boolean stratified;

  /** The identity, about the origin 0. */
  public Variables(Oracle problem, Engine engine) {
    this.problem = problem;
    int d = problem.dimension();
    metric = new Metric(engine, d);
    origin = new double[d];
    term = new double[d];
    direction = new double[d];
    arguments = new double[2][d];
    images = new double[2][d];
  }

  /** T. It may change only while z is 0, just after {@link #centreAt}. */
  public Metric metric() {
    return metric;
  }

  /** Makes x the origin. */
  public void centreAt(double[] x) {
    Vectors.copy(x, origin);
    for (int k = 0; k < 2; k++) {
      Arrays.fill(arguments[k], 0);
      Vectors.copy(origin, images[k]);
    }
  }

  /** Draws later samples by the terms' {@code curvatures}; uniformly if those are null. */
  public void drawBy(double @Nullable [] curvatures) {
    if (curvatures != null && strata == null) {
      strata = new Strata(Math.toIntExact(terms()));
    }
    stratified = curvatures != null && strata != null && strata.group(curvatures);
  }

  /** The user's point for z, to be read only, and only until two more points have been mapped. */
  public double[] toUser(double[] z) {
    if (!Arrays.equals(z, arguments[newest])) {
      newest = 1 - newest;
      if (!Arrays.equals(z, arguments[newest])) {
        Vectors.copy(z, arguments[newest]);
        Vectors.copy(z, images[newest]);
        metric.toUser(images[newest]);
        Vectors.axpy(1, origin, images[newest]);
      }
    }
    return images[newest];
  }

  @Override
  public int dimension() {
    return origin.length;
  }

  @Override
  public Kind kind() {
    return problem.kind();
  }

  @Override
  public long terms() {
    return problem.terms();
  }

  @Override
  public Traits traits() {
    return problem.traits();
  }

  @Override
  public double evaluate(Batch batch, double[] z, double[] gradient) {
    double[] x = toUser(z);
    return mean(Mean.GRADIENT, batch, x, x, gradient);
  }

  @Override
  public double value(Batch batch, double[] z) {
    return evaluate(batch, z, new double[z.length]);
  }

  @Override
  public void gradientDifference(Batch batch, double[] z, double[] other, double[] out) {
    double[] y = toUser(other);
    mean(Mean.DIFFERENCE, batch, toUser(z), y, out);
  }

  @Override
  public boolean hasExactHessian() {
    return problem.hasExactHessian();
  }

  @Override
  public void hessianProduct(Batch batch, double[] z, double[] v, double[] out) {
    Vectors.copy(v, direction);
    metric.toUser(direction);
    mean(Mean.PRODUCT, batch, toUser(z), direction, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] z) {
    if (!hasExactHessian() || (stratified && !batch.isAll())) {
      return Oracle.super.hessianAt(batch, z);
    }
    Hessian inner = problem.hessianAt(batch, toUser(z).clone());
    return new Hessian() {
      @Override
      public int dimension() {
        return direction.length;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        Vectors.copy(v, direction);
        metric.toUser(direction);
        inner.multiply(direction, out);
        metric.fromUser(out);
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }

  private double mean(Mean what, Batch batch, double[] x, double[] second, double[] out) {
    double value = 0;
    if (strata == null || !stratified || batch.isAll()) {
      value = uniformMean(what, batch, x, second, out);
    } else {
      Arrays.fill(out, 0);
      for (int group = 0; group < strata.count(); group++) {
        double weight = strata.weight(group);
        if (weight > 0) {
          value += weight * uniformMean(what, strata.part(batch, group), x, second, term);
          Vectors.axpy(weight, term, out);
        }
      }
    }
    metric.fromUser(out);
    return value;
  }

  private double uniformMean(Mean what, Batch batch, double[] x, double[] second, double[] out) {
    if (what == Mean.GRADIENT) {
      return problem.evaluate(batch, x, out);
    }
    if (what == Mean.DIFFERENCE) {
      problem.gradientDifference(batch, x, second, out);
    } else {
      problem.hessianProduct(batch, x, second, out);
    }
    return 0;
  }

  /** Releases the metric. The problem stays open. */
  @Override
  public void close() {
    metric.close();
  }
}
