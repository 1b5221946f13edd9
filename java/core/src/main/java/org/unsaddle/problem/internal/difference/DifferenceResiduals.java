package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.StoredJacobian;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * Residuals with the derivatives that differences give them. Differencing each residual, and not
 * the sum of their squares, leaves errors that shrink with the residuals.
 */
public final class DifferenceResiduals implements Residuals {
  /** A Jacobian of at most this many entries keeps its parabolas, which spares evaluations. */
  private static final long MOST_KEPT = 1 << 22;

  private final Residuals given;
  private final ProximalTerm term;
  private final ResidualAxis[] axes;
  private @Nullable Differences last;

  /** Differences {@code given} in {@code dimension} unknowns, within the bounds of {@code term}. */
  public DifferenceResiduals(Residuals given, int dimension, ProximalTerm term) {
    this.given = given;
    this.term = term;
    axes = new ResidualAxis[dimension];
    Arrays.setAll(axes, j -> new ResidualAxis(given, term, j));
  }

  @Override
  public int count() {
    return given.count();
  }

  @Override
  public Linearization at(double[] x) {
    Differences here = differencesAt(x);
    return new Linearization(here.r, here::jacobian);
  }

  /** Writes the gradient at x, and returns the value. */
  public double evaluate(double[] x, double[] gradient) {
    Differences here = differencesAt(x);
    double value = Residuals.halfSquares(here.r);
    if (Double.isFinite(value)) {
      here.jacobian(Accuracy.FINE).multiplyTransposed(here.r, gradient);
    } else {
      Arrays.fill(gradient, Double.NaN);
    }
    return value;
  }

  /** Writes the gradient at x as well as it can be known, and returns how well that is. */
  public SlopeErrors refine(double[] x, double[] gradient) {
    Differences here = differencesAt(x);
    here.jacobian(Accuracy.MEASURED).multiplyTransposed(here.r, gradient);
    return new SlopeErrors(here.slopeErrors, here.noise());
  }

  /** The Hessian at x, formed at once. */
  public Hessian hessianAt(double[] x, Engine engine) {
    Differences here = differencesAt(x);
    StoredJacobian jacobian = here.jacobian(Accuracy.MEASURED);
    return new ResidualHessian(
        jacobian, here.stencils, here.x, here::changeAt, here.noise(), engine);
  }

  private Differences differencesAt(double[] x) {
    double[] point = x.clone();
    term.clamp(point);
    return last != null && Arrays.equals(last.x, point) ? last : new Differences(point);
  }

  /** All that is known at one point, so that no evaluation there is paid for twice. */
  private final class Differences {
    final double[] x;
    final double[] r;
    ResidualHessian.Stencil[] stencils = {};
    double[] slopeErrors = {};
    private ResidualAxis.@Nullable Parabola[] parabolas = {};
    private @Nullable StoredJacobian known;
    private Accuracy knownAccuracy = Accuracy.ROUGH;
    private double noise = Double.NaN;

    Differences(double[] x) {
      this.x = x;
      r = given.at(x).residuals();
    }

    StoredJacobian jacobian(Accuracy accuracy) {
      last = this;
      if (known != null && knownAccuracy.compareTo(accuracy) >= 0) {
        return known;
      }
      StoredJacobian jacobian = new StoredJacobian(r.length, x.length);
      switch (accuracy) {
        case ROUGH -> Arrays.stream(axes).forEach(axis -> axis.forward(x, r, jacobian));
        case FINE -> central(jacobian);
        case MEASURED -> measure(jacobian);
      }
      known = jacobian;
      knownAccuracy = accuracy;
      return jacobian;
    }

    private void central(StoredJacobian jacobian) {
      parabolas = new ResidualAxis.Parabola[x.length];
      for (int j = 0; j < x.length; j++) {
        ResidualAxis.Parabola parabola = axes[j].central(x, r, jacobian);
        parabolas[j] = (long) x.length * r.length <= MOST_KEPT ? parabola : null;
      }
    }

    private void measure(StoredJacobian jacobian) {
      stencils = new ResidualHessian.Stencil[x.length];
      slopeErrors = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        ResidualAxis.Estimate estimate =
            axes[j].measure(x, r, j < parabolas.length ? parabolas[j] : null, jacobian);
        stencils[j] = ResidualHessian.Stencil.of(estimate, r);
        // The signed sum is one draw of the error, and may be small by chance.
        double[] parts = new double[r.length];
        Arrays.setAll(parts, i -> r[i] * estimate.error()[i]);
        slopeErrors[j] = Math.abs(Vectors.dot(r, estimate.error())) + Vectors.norm(parts);
      }
    }

    /** The change of r₀ᵀr between x and {@code point}, where r₀ holds the residuals at x. */
    double changeAt(double[] point) {
      if (Vectors.maxAbs(r) == 0) {
        return 0;
      }
      double[] there = given.at(point).residuals();
      double change = 0;
      for (int i = 0; i < r.length; i++) {
        change += r[i] * (there[i] - r[i]);
      }
      return change;
    }

    /** The noise of f, which to first order is that of r₀ᵀr. */
    double noise() {
      if (Double.isNaN(noise)) {
        RandomGenerator random = new SplittableRandom(x.length);
        double[] v = new double[x.length];
        for (int j = 0; j < x.length; j++) {
          double step = random.nextDouble(0.5, 1) * stencils[j].narrowStep();
          v[j] = x[j] + 2 * step <= term.upper(j) ? step : -step;
        }
        noise =
            Noise.along(
                distance -> {
                  double[] point = new double[x.length];
                  Vectors.combine(1, x, distance, v, point);
                  return changeAt(point);
                },
                0.01,
                1e6);
      }
      return noise;
    }
  }
}
