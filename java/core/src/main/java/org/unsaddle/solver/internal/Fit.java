package org.unsaddle.solver.internal;

import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;

/** Checks, before a run, that the options fit each other and the problem. */
final class Fit {
  private Fit() {}

  static void require(SolverSpec spec, Options options, Oracle oracle, boolean proximal) {
    if (!spec.suits(oracle, proximal)) {
      throw refusal(spec, whyNot(spec, oracle, proximal), other -> other.suits(oracle, proximal));
    }
    if (options.curvature().isPresent() && spec.finder() == null) {
      throw refusal(
          spec, "never looks at curvature, so it takes no finder", other -> other.finder() != null);
    }
    if (options.parameters() == Parameters.PAPER && spec.has(SolverSpec.Feature.ADAPTIVE_ONLY)) {
      throw refusal(
          spec,
          "has no theorem to take parameters from",
          other -> !other.has(SolverSpec.Feature.ADAPTIVE_ONLY));
    }
    if (options.curvature().isPresent() && proximal) {
      throw new IllegalArgumentException(
          "with a proximal term the certificate does the curvature search; leave the finder unset");
    }
    if (options.restarts() > 0 && oracle.kind() == Kind.STREAM) {
      throw new IllegalArgumentException(
          "restarts compare exact values, which a stream does not have");
    }
    if (!options.fixedParameters().isEmpty()) {
      requireKnownParameters(spec, options);
    }
  }

  private static void requireKnownParameters(SolverSpec spec, Options options) {
    Set<String> known = new TreeSet<>(spec.parameters());
    if (spec.finder() != null) {
      known.addAll(Finders.named(options.curvature().orElse(spec.finder())).parameters());
    }
    for (String name : options.fixedParameters().keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "solver "
                + spec.name()
                + " has no parameter '"
                + name
                + "'; its parameters are "
                + String.join(", ", known));
      }
    }
  }

  private static String whyNot(SolverSpec spec, Oracle oracle, boolean proximal) {
    if (!spec.kinds().contains(oracle.kind())) {
      return "does not suit " + oracle.kind().phrase();
    }
    return proximal && !spec.has(SolverSpec.Feature.PROXIMAL)
        ? "does not admit a proximal term"
        : "would need a round trip for every small batch";
  }

  private static IllegalArgumentException refusal(
      SolverSpec spec, String reason, Predicate<SolverSpec> suitable) {
    return new IllegalArgumentException(
        "solver "
            + spec.name()
            + " "
            + reason
            + "; use one of "
            + String.join(", ", Solvers.names(suitable)));
  }
}
