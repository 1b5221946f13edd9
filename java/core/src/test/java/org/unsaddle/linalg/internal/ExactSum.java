package org.unsaddle.linalg.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** A sum of products in twice the precision, and the bound on rounding it in any order. */
public final class ExactSum {
  private double high;
  private double low;
  private double size;
  private double inherited;
  private int terms;

  public ExactSum add(double a, double b) {
    double product = a * b;
    double sum = high + product;
    double part = sum - high;
    low += Math.fma(a, b, -product) + (high - (sum - part)) + (product - part);
    high = sum;
    size += Math.abs(product);
    terms++;
    return this;
  }

  /** Adds a term whose first factor is itself known only to within {@code error}. */
  public ExactSum add(double a, double error, double b) {
    inherited += error * Math.abs(b);
    return add(a, b);
  }

  public double value() {
    return high + low;
  }

  public double bound() {
    return (terms + 6) * Math.ulp(1.0) * size + inherited;
  }

  public void check(double actual, String what) {
    assertEquals(value(), actual, bound(), what);
  }
}
