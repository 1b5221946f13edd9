package org.unsaddle.solver.internal;

import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Driver;

/**
 * One line of the table of solvers.
 *
 * @param name its name on the command line
 * @param factory makes a driver for one run
 * @param kinds the problems that it suits
 * @param finder its default curvature finder; null for a first-order solver
 * @param features what else it admits or needs
 * @param parameters the names that a user may fix
 */
public record SolverSpec(
    String name,
    Supplier<Driver> factory,
    Set<Kind> kinds,
    @Nullable String finder,
    Set<Feature> features,
    Set<String> parameters) {
  /** Properties that only some solvers have. */
  public enum Feature {
    /** It admits a proximal term. */
    PROXIMAL,
    /** It evaluates many small batches, which a remote problem cannot afford. */
    SMALL_BATCHES,
    /** Unless the user names a finder, the certificate is its search for negative curvature. */
    ESCAPES_BY_CERTIFICATE,
    /** It has no theorem to take parameters from. */
    ADAPTIVE_ONLY
  }

  /** A first-order solver for {@code kinds} of problem. */
  public static SolverSpec of(
      String name, Supplier<Driver> factory, Set<Kind> kinds, Feature... features) {
    return new SolverSpec(name, factory, kinds, null, Set.of(features), Set.of());
  }

  /** This solver as a second-order one, with {@code defaultFinder}. */
  public SolverSpec searchingBy(String defaultFinder) {
    return new SolverSpec(name, factory, kinds, defaultFinder, features, parameters);
  }

  /** This solver with the parameters that a user may fix. */
  public SolverSpec tunedBy(String... names) {
    return new SolverSpec(name, factory, kinds, finder, features, Set.of(names));
  }

  /** Whether it has {@code feature}. */
  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** Whether it can run on {@code oracle}, with or without a proximal term. */
  boolean suits(Oracle oracle, boolean proximal) {
    return kinds.contains(oracle.kind())
        && (!proximal || has(Feature.PROXIMAL))
        && !(oracle.traits().remote() && has(Feature.SMALL_BATCHES));
  }
}
