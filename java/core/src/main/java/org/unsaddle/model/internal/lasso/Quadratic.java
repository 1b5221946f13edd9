package org.unsaddle.model.internal.lasso;

/**
 * The Hessian H of a linear model on some of its columns, and a step δ on them that starts at zero.
 * Any intercept follows the step to its own optimum, so H is that of the centred columns. Without
 * this, coordinate steps on columns with a mean would mostly undo each other.
 */
public abstract class Quadratic {
  /** Centring leaves rounding of about this share of a column's squares. */
  static final double FLOOR = 1e-12;

  private final int[] columns;
  final double[] means;
  final double[] diagonal;

  /** The curvature of the intercept; 0 if there is none. */
  double weight;

  Quadratic(int[] columns) {
    this.columns = columns;
    means = new double[columns.length];
    diagonal = new double[columns.length];
  }

  /** The columns, ascending. Every other index here is a position in this array. */
  public final int[] columns() {
    return columns;
  }

  /** Sets δ to zero. */
  abstract void reset();

  /** Entry i of Hδ. */
  abstract double product(int i);

  /** Adds to entry i of δ. */
  abstract void move(int i, double change);

  /** The part of H on a face, times v. */
  abstract double[] multiply(int[] face, double[] v);

  /** A solution of that part's system, or a step towards one. */
  abstract double[] solve(int[] face, double[] right);

  /** The cost of {@link #solve} on so many unknowns, in sweeps over all coordinates. */
  abstract double solveCost(int size);

  /** The share of its fall that a solution may leave undone: more, where sweeps are costly. */
  abstract double forcing();

  /** The rows whose evaluation costs as much as a sweep. */
  abstract long sweepRows();
}
