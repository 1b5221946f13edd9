package org.unsaddle.solver.internal.run;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;

/**
 * One step along negative curvature. The papers fix its length by the Hessian's Lipschitz constant
 * and its sign by the gradient, which is 0 at a saddle; here both are searched.
 */
public final class Escape {
  private static final int MOST_SHRINKS = 40;
  private static final int MOST_DOUBLINGS = 120;

  /** The share of the decrease promised by the curvature that a step must deliver. */
  private static final double SUFFICIENT = 0.01;

  private final Run run;
  private final Batch batch;
  private final double[] x;
  private final double[] v;
  private final double[] trial;
  private final double[] gradient;
  private final double value;

  private Escape(Run run, Batch batch, double[] x, double[] v) {
    this.run = run;
    this.batch = batch;
    this.x = x;
    this.v = v;
    trial = new double[x.length];
    gradient = new double[x.length];
    value = run.oracle().evaluate(batch, x, gradient) + run.proximal().value(x);
  }

  /**
   * Moves x to the lowest point found along ±{@code direction}, judged on {@code batch}, and counts
   * an escape. Returns false, with x unchanged, if no step lowers the objective.
   */
  public static boolean along(Run run, Batch batch, double[] x, Direction direction) {
    return new Escape(run, batch, x, direction.vector()).search(direction.curvature());
  }

  private boolean search(double curvature) {
    double length = 0.1 * Math.max(1, Vectors.norm(x));
    for (int i = 0; i < MOST_SHRINKS; i++, length /= 4) {
      double forward = change(length);
      double backward = change(-length);
      double lowest = Math.min(forward, backward);
      if (lowest < 0 && lowest <= SUFFICIENT * curvature * length * length / 2) {
        moveTo(lengthen(forward <= backward ? length : -length, lowest));
        return true;
      }
    }
    return false;
  }

  private double lengthen(double first, double firstChange) {
    double step = first;
    double lowest = firstChange;
    for (int i = 0; i < MOST_DOUBLINGS; i++) {
      double next = change(2 * step);
      if (!(next < lowest)) {
        break;
      }
      step *= 2;
      lowest = next;
    }
    return step;
  }

  /** The change of the objective at {@code step}; infinite outside its domain. */
  private double change(double step) {
    double moved = evaluateAt(step) + run.proximal().value(trial);
    return Double.isFinite(moved) && Vectors.isFinite(gradient)
        ? moved - value
        : Double.POSITIVE_INFINITY;
  }

  private double evaluateAt(double step) {
    Vectors.combine(1, x, step, v, trial);
    run.proximal().project(trial);
    return run.oracle().evaluate(batch, trial, gradient);
  }

  private void moveTo(double step) {
    double smooth = evaluateAt(step);
    Vectors.copy(trial, x);
    run.countEscape();
    if (batch.isAll()) {
      run.accept(x, smooth, gradient);
    } else {
      run.advance(x, smooth, Vectors.norm(gradient));
    }
  }
}
