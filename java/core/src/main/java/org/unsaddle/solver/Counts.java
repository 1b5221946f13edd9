package org.unsaddle.solver;

/** The work of a run. Evaluations are per term: a full gradient of n terms counts n. */
public interface Counts {
  /** Returns the gradient evaluations, those inside Hessian products by differences included. */
  long gradients();

  /** Returns the exact Hessian products. A formed Hessian counts one for each term. */
  long hessianProducts();

  /** Returns the evaluations of the value alone. */
  long values();

  /** Returns the searches for negative curvature that the solver made. */
  long curvatureSearches();

  /** Returns the steps taken along negative curvature. */
  long escapes();
}
