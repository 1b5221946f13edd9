package org.unsaddle.solver.internal.squares;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.StoredJacobian;
import org.unsaddle.solver.internal.run.Run;

/**
 * Levenberg-Marquardt as a trust-region method: Moré, "The Levenberg-Marquardt algorithm:
 * implementation and theory".
 *
 * <p>Departures: (1) the region may have another {@link TrustShape}; (2) a poor step is first bent
 * by a {@linkplain GaussNewtonModel#corrected second-order correction}; (3) a {@link SecantTerm}
 * joins the model when it has predicted better; (4) with many unknowns, conjugate gradients solve
 * for the step; (5) it keeps to bounds.
 */
final class LevenbergMarquardt {
  /** The Jacobian is factored up to these numbers of unknowns and of entries. */
  private static final int MOST_FACTORED = 100;

  private static final long MOST_ENTRIES = 1 << 24;

  /** A step is taken, is poor, or is good, by the share of its predicted gain that it delivers. */
  private static final double ACCEPTED = 1e-4;

  private static final double POOR = 0.25;
  private static final double GOOD = 0.75;

  /** Once less than this share of f is left, forward differences are too rough. */
  private static final double LAST_DIGITS = 1e-8;

  /** It ends when it predicts this share of what f resolves. */
  private static final double SETTLED = 0.1;

  /** A slow approach to f = 0 ends at this share of the first value. */
  private static final double FALLEN = 1e-20;

  /** A step that gains less than this share of f is slow; it gives up after so many in a row. */
  private static final double SLOW = 1e-3;

  private static final int PATIENCE = 100;
  private static final int ITERATIVE_PATIENCE = 20;

  /**
   * A direction is flat if a move of the unknowns' own size changes this share of the residuals.
   */
  private static final double FLAT = 1e-4;

  /** Where a descent ended, and whether the residuals hardly change there in some direction. */
  record End(double[] x, double value, boolean converged, boolean flat) {}

  private final Run run;
  private final Residuals residuals;
  private final boolean factored;
  private final SecantTerm secant;
  private final TrustShape shape;
  private double[] x;
  private Residuals.Linearization at;
  private double radius;
  private boolean fine;
  private boolean augmented;
  private boolean flat;

  private LevenbergMarquardt(
      Run run, Residuals residuals, double[] start, TrustShape.Measure measure) {
    this.run = run;
    this.residuals = residuals;
    factored = factors(start.length, residuals.count());
    secant = new SecantTerm(factored ? start.length : 0);
    shape = new TrustShape(measure, start.length);
    x = start.clone();
    at = residuals.at(x);
    radius = shape.firstRadius(Vectors.norm(at.residuals()));
    fine = run.oracle().kind() != Kind.VALUES_ONLY;
  }

  /** Whether the Jacobian of so many unknowns and residuals is factored. */
  static boolean factors(int unknowns, int residuals) {
    return unknowns <= MOST_FACTORED && (long) unknowns * residuals <= MOST_ENTRIES;
  }

  /** Descends from {@code start}, which it leaves as it is. */
  static End from(Run run, Residuals residuals, double[] start, TrustShape.Measure measure) {
    LevenbergMarquardt method = new LevenbergMarquardt(run, residuals, start, measure);
    boolean converged = Double.isFinite(method.at.value()) && method.iterate();
    return new End(method.x, method.at.value(), converged, method.flat);
  }

  private boolean iterate() {
    double first = at.value();
    boolean given = run.options().eps().isPresent();
    // The first differences are central, since only those can tell whether their steps suit.
    Jacobian jacobian = jacobian(true);
    double[] gradient = gradient(jacobian);
    for (int slow = 0; slow < (factored ? PATIENCE : ITERATIVE_PATIENCE); ) {
      double value = at.value();
      double norm = run.accept(x, value, gradient);
      if (Double.isNaN(norm) || norm == 0 || (given && norm <= run.eps())) {
        return !Double.isNaN(norm);
      }
      double[] norms = jacobian.norms();
      double noise = Math.max(run.resolution(value), noise(norms));
      GaussNewtonModel model = model(jacobian, gradient, norms);
      GaussNewtonModel.Step step = model.step(radius);
      boolean inside = model.norm(step.move()) < GOOD * radius;
      boolean settled = inside && !given && step.gain() <= SETTLED * noise;
      double[] from = x;
      boolean wasFine = fine;
      if (settled || !advance(model, step, noise)) {
        if (fine) {
          return !given && inside && step.gain() <= noise / SETTLED;
        }
        fine = true;
        radius = Math.max(radius, model.norm(step.move()));
      }
      fine |= inside && step.gain() <= LAST_DIGITS * value;
      if (!given && at.value() <= FALLEN * first && at.value() > SLOW * value) {
        run.accept(x, at.value(), gradient(jacobian(true)));
        return true;
      }
      slow = value - at.value() < SLOW * value ? slow + 1 : 0;
      double[] before = gradient;
      double[] stale = factored ? gradient(jacobian) : before;
      jacobian = jacobian(fine);
      gradient = gradient(jacobian);
      if (factored && fine == wasFine) {
        secant.update(
            difference(x, from), difference(gradient, before), difference(gradient, stale));
      }
    }
    run.accept(x, at.value(), gradient);
    return false;
  }

  /** Moves to a lower point, shrinking the region until there is one or noise would hide it. */
  private boolean advance(GaussNewtonModel model, GaussNewtonModel.Step first, double noise) {
    double value = at.value();
    for (GaussNewtonModel.Step step = first; step.gain() > 0; step = model.step(radius)) {
      double[] point = step.point();
      Residuals.Linearization trial = residuals.at(point);
      double good = value - GOOD * step.gain();
      if (factored
          && trial.value() > good
          && Double.isFinite(trial.value())
          && step.gain() > noise) {
        double aim = Math.min(value - POOR * step.gain(), trial.value() - POOR * step.gain());
        double[] bent = model.corrected(step, at.residuals(), trial.residuals(), aim);
        Residuals.Linearization second = bent == null ? trial : residuals.at(bent);
        if (bent != null && second.value() < trial.value()) {
          point = bent;
          trial = second;
        }
      }
      double gain = value - trial.value();
      double length = model.norm(step.move());
      if (gain >= GOOD * step.gain()) {
        radius = Math.max(radius, 2 * length);
      } else if (!(gain >= POOR * step.gain())) {
        radius = Math.min(radius, length) / (gain > 0 ? 2 : 4);
      }
      if (gain >= ACCEPTED * step.gain()) {
        augmented = factored && gain < value / 5 && predictsBetter(step, gain);
        x = point;
        at = trial;
        return true;
      }
      if (step.gain() <= noise) {
        break;
      }
    }
    return false;
  }

  /** Whether the secant term would have brought the model nearer to a step's true {@code gain}. */
  private boolean predictsBetter(GaussNewtonModel.Step step, double gain) {
    double bend = Vectors.dot(step.move(), secant.times(step.move())) / 2;
    double plain = step.gain() + (augmented ? bend : 0);
    return Math.abs(plain - bend - gain) < Math.abs(plain - gain);
  }

  private GaussNewtonModel model(Jacobian jacobian, double[] gradient, double[] norms) {
    double misfit = Vectors.norm(at.residuals());
    double[] lengths = shape.lengthsAt(x, norms, misfit);
    SecantTerm term = augmented ? secant : null;
    Subproblem subproblem = new IterativeSubproblem(jacobian, run.meter()::poll);
    if (factored) {
      ExactSubproblem exact = new ExactSubproblem(jacobian, term);
      flat = exact.leastSingularValue(lengths) < FLAT * misfit;
      subproblem = exact;
    }
    return new GaussNewtonModel(x, gradient, jacobian, term, subproblem, run.proximal(), lengths);
  }

  /** The noise of f if each residual is rounded at the size of the unknowns' shares in it. */
  private double noise(double[] norms) {
    double[] shares = new double[x.length];
    Arrays.setAll(shares, j -> norms[j] * x[j]);
    double rounding = Math.ulp(0.5) * Vectors.norm(shares);
    return rounding * (rounding + Vectors.norm(at.residuals()) / Math.sqrt(residuals.count()));
  }

  private Jacobian jacobian(boolean central) {
    Jacobian jacobian = at.jacobian(central ? Residuals.Accuracy.FINE : Residuals.Accuracy.ROUGH);
    return factored ? StoredJacobian.of(jacobian) : jacobian;
  }

  private double[] gradient(Jacobian jacobian) {
    double[] gradient = new double[x.length];
    jacobian.multiplyTransposed(at.residuals(), gradient);
    return gradient;
  }

  private static double[] difference(double[] a, double[] b) {
    double[] difference = new double[a.length];
    Vectors.combine(1, a, -1, b, difference);
    return difference;
  }
}
