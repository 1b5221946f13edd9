package org.unsaddle.problem.internal;

/** How a problem can be evaluated. */
public enum Kind {
  /** One function with its gradient: a finite sum of one term. */
  DETERMINISTIC("a function with a gradient"),
  /** The mean of n terms. */
  FINITE_SUM("a finite sum"),
  /** An expectation, which has no full batch. */
  STREAM("a stream"),
  /** One function without a gradient. */
  VALUES_ONLY("a function known by its values");

  private final String phrase;

  Kind(String phrase) {
    this.phrase = phrase;
  }

  /** The kind as it reads in a sentence. */
  public String phrase() {
    return phrase;
  }
}
