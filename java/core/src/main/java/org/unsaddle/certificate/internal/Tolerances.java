package org.unsaddle.certificate.internal;

import java.util.OptionalDouble;
import org.unsaddle.problem.internal.Oracle;

/** The tolerances that the user gave. One that is absent is replaced by a test without units. */
public record Tolerances(OptionalDouble eps, OptionalDouble epsH, double failureProbability) {
  /** Whether both were given. */
  public boolean areGiven() {
    return eps.isPresent() && epsH.isPresent();
  }

  /** The least fall that counts in an objective of this size: a few roundings, for any function. */
  public static double resolution(Oracle oracle, double value) {
    return (4 * Math.ulp(1.0) + oracle.structure().accuracy()) * Math.abs(value);
  }
}
