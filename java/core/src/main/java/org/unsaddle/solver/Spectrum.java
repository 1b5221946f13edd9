package org.unsaddle.solver;

/** The two ends of the Hessian's spectrum at a point. */
public interface Spectrum {
  /** Returns the smallest eigenvalue. */
  double smallest();

  /** Returns the largest eigenvalue. */
  double largest();

  /**
   * Returns how far either may be from an eigenvalue. For many unknowns they are Ritz values, which
   * lie inside the spectrum; only a certificate rules out an eigenvalue further out.
   */
  double error();
}
