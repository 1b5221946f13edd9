package org.unsaddle.solver.internal.gose;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Run;

/**
 * AGD-until-proven-guilty: Carmon, Duchi, Hinder and Sidford, Algorithm 1. It runs Nesterov's
 * method on F = f + α‖x − c‖² as if F were α-strongly convex, and checks the progress that this
 * promises. If the progress falls short, some pair of points violates strong convexity.
 *
 * <p>Departures: the iterates are replayed to find that pair, so memory stays O(d); every test
 * allows for rounding; and it also returns once ‖∇f‖ ≤ ε, or after a fixed number of steps.
 */
final class AgdUntilGuilty {
  private static final double ROUNDING = 4e-15;
  private static final int MOST_STEPS = 4000;

  /** How a call ended. */
  enum Outcome {
    /** The gradient of F, or of f, is small at {@link #last()}. */
    CONVEX,
    /** A pair of points shows negative curvature. */
    GUILTY,
    /** A gradient step fell short of its promise, so the smoothness given was too small. */
    TOO_STEEP,
    /** The steps ran out, or the progress fell short with no pair to show for it. */
    UNDECIDED
  }

  private final Run run;
  private final double[] centre;
  private final double[] lowest;
  private final double[] previousY;
  private final Point x;
  private final Point y;
  private final Point w;
  private Point witness;
  private double lowestValue;
  private double alpha;
  private double smoothness;
  private double steepest;
  private double slack;
  private boolean leftDomain;

  AgdUntilGuilty(Run run) {
    this.run = run;
    centre = new double[run.dimension()];
    lowest = new double[centre.length];
    previousY = new double[centre.length];
    x = new Point(centre.length);
    y = new Point(centre.length);
    w = new Point(centre.length);
    witness = w;
  }

  /**
   * Minimises F from c until ‖∇F‖ ≤ {@code tolerance}; F is taken to be {@code lipschitz}-smooth.
   */
  Outcome minimize(double[] c, double tolerance, double lipschitz, double weight) {
    Vectors.copy(c, centre);
    alpha = weight;
    smoothness = lipschitz;
    steepest = 0;
    rewind();
    double first = y.value;
    slack = ROUNDING * Math.abs(first);
    lowestValue = first;
    Vectors.copy(c, lowest);
    for (int t = 1; t <= MOST_STEPS; t++) {
      stepY();
      if (!descended(x, y)) {
        return Outcome.TOO_STEEP;
      }
      keepIfLowest(y.at, y.plainValue);
      double norm = run.accept(y.at, y.plainValue, y.plainGradient);
      if (y.value > first + slack) {
        Vectors.copy(centre, w.at);
        w.value = first;
        return findWitness(t);
      }
      Vectors.combine(1, y.at, -1 / smoothness, y.gradient, w.at);
      w.evaluateValue();
      if (!descended(y, w)) {
        return Outcome.TOO_STEEP;
      }
      double psi = first - w.value + slack + alpha / 2 * squaredDistance(w.at, centre);
      double promised = 2 * smoothness * psi * Math.exp(-t * Math.sqrt(alpha / smoothness));
      if (y.norm * y.norm > promised) {
        return findWitness(t);
      }
      if (y.norm <= tolerance || norm <= run.eps()) {
        return Outcome.CONVEX;
      }
      if (Arrays.equals(x.at, y.at) || !stepX()) {
        return Outcome.UNDECIDED;
      }
    }
    return Outcome.UNDECIDED;
  }

  /** Values {@code point}, which becomes {@link #lowest()} if it is. */
  double offer(double[] point) {
    double value = run.oracle().value(Batch.ALL, point);
    keepIfLowest(point, value + 2 * slack);
    return value;
  }

  /** The last iterate. */
  double[] last() {
    return y.at;
  }

  /** ‖∇f‖ at the last iterate. */
  double lastNorm() {
    return Vectors.norm(y.plainGradient);
  }

  /** The point of lowest f. */
  double[] lowest() {
    return lowest;
  }

  /** The u of a guilty pair: F(u) lies below the strongly convex model at v. */
  double[] witnessU() {
    return witness.at;
  }

  /** The v of a guilty pair. */
  double[] witnessV() {
    return x.at;
  }

  /** The largest curvature of f that a gradient step has met. */
  double steepest() {
    return steepest;
  }

  /** Whether the last gradient step met NaN or infinity. */
  boolean leftDomain() {
    return leftDomain;
  }

  private Outcome findWitness(int steps) {
    rewind();
    for (int j = 0; j < steps; j++) {
      if (j > 0) {
        stepY();
        stepX();
      }
      if (violatesConvexity(y) || violatesConvexity(w)) {
        return Outcome.GUILTY;
      }
    }
    return Outcome.UNDECIDED;
  }

  private boolean violatesConvexity(Point u) {
    double model = x.value + alpha / 2 * squaredDistance(u.at, x.at);
    for (int i = 0; i < centre.length; i++) {
      model += x.gradient[i] * (u.at[i] - x.at[i]);
    }
    witness = u;
    return u.value < model - slack;
  }

  /** x_0 = y_0 = c. */
  private void rewind() {
    Vectors.copy(centre, x.at);
    Vectors.copy(centre, y.at);
    x.evaluate();
    y.evaluate();
  }

  /** y_t = x_{t−1} − ∇F(x_{t−1})/Λ. */
  private void stepY() {
    Vectors.copy(y.at, previousY);
    Vectors.combine(1, x.at, -1 / smoothness, x.gradient, y.at);
    y.evaluate();
  }

  /** x_t = y_t + ω(y_t − y_{t−1}). Returns false if the momentum has left the domain. */
  private boolean stepX() {
    double root = Math.sqrt(smoothness / alpha);
    double omega = (root - 1) / (root + 1);
    for (int i = 0; i < centre.length; i++) {
      x.at[i] = y.at[i] + omega * (y.at[i] - previousY[i]);
    }
    x.evaluate();
    return Double.isFinite(x.value);
  }

  /**
   * Whether the gradient step between two points lowered F by ‖∇F‖²/(2Λ), as smoothness implies.
   */
  private boolean descended(Point from, Point to) {
    if (!Arrays.equals(from.at, to.at)) {
      leftDomain = !Double.isFinite(to.value);
    }
    double promised = from.norm / smoothness * from.norm / 2;
    double shortfall = to.value - (from.value - promised);
    // Where the values drown in rounding, nothing is learnt and the smoothness stays as it is.
    double met = promised > 16 * slack ? smoothness * (1 + shortfall / promised) : smoothness;
    steepest = Math.max(steepest, met - 2 * alpha);
    return Double.isFinite(to.value) && shortfall <= slack + 1e-6 * promised;
  }

  private void keepIfLowest(double[] point, double value) {
    if (Double.isFinite(value) && value <= lowestValue + slack) {
      lowestValue = Math.min(value, lowestValue);
      Vectors.copy(point, lowest);
    }
  }

  private static double squaredDistance(double[] a, double[] b) {
    return Math.pow(Vectors.distance(a, b), 2);
  }

  /** A point with F and its gradient; the plain ones are those of f. */
  private final class Point {
    private final double[] at;
    private final double[] gradient;
    private final double[] plainGradient;
    private double plainValue;
    private double value;
    private double norm;

    Point(int dimension) {
      at = new double[dimension];
      gradient = new double[dimension];
      plainGradient = new double[dimension];
    }

    void evaluate() {
      plainValue = run.oracle().evaluate(Batch.ALL, at, plainGradient);
      for (int i = 0; i < at.length; i++) {
        gradient[i] = plainGradient[i] + 2 * alpha * (at[i] - centre[i]);
      }
      norm = Vectors.norm(gradient);
      value = Double.isFinite(norm) ? plainValue + alpha * squaredDistance(at, centre) : Double.NaN;
    }

    void evaluateValue() {
      value = run.oracle().value(Batch.ALL, at) + alpha * squaredDistance(at, centre);
    }
  }
}
