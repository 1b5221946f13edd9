package org.unsaddle.solver.internal;

import static org.unsaddle.solver.internal.SolverSpec.Feature.ADAPTIVE_ONLY;
import static org.unsaddle.solver.internal.SolverSpec.Feature.ESCAPES_BY_CERTIFICATE;
import static org.unsaddle.solver.internal.SolverSpec.Feature.PROXIMAL;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.solver.internal.auto.Auto;
import org.unsaddle.solver.internal.auto.Lbfgs;

/** The table of solvers. */
public final class Solvers {
  private static final Set<Kind> ANY = EnumSet.allOf(Kind.class);
  private static final Set<Kind> WITH_FULL_BATCH = EnumSet.complementOf(EnumSet.of(Kind.STREAM));

  private static final List<SolverSpec> TABLE =
      List.of(
          SolverSpec.of("auto", Auto::new, ANY, PROXIMAL, ESCAPES_BY_CERTIFICATE, ADAPTIVE_ONLY)
              .searchingBy("lanczos")
              .tunedBy("memory"),
          SolverSpec.of("lbfgs", Lbfgs::new, WITH_FULL_BATCH, ADAPTIVE_ONLY).tunedBy("memory"));

  private Solvers() {}

  /** Every solver. */
  public static List<SolverSpec> all() {
    return TABLE;
  }

  /** The names of the solvers that pass {@code test}. */
  public static List<String> names(Predicate<SolverSpec> test) {
    return TABLE.stream().filter(test).map(SolverSpec::name).toList();
  }

  /** The solver called {@code name}; an unknown name lists the known ones. */
  public static SolverSpec named(String name) {
    for (SolverSpec spec : TABLE) {
      if (spec.name().equals(name)) {
        return spec;
      }
    }
    throw new IllegalArgumentException(
        "unknown solver '" + name + "'; the solvers are " + String.join(", ", names(spec -> true)));
  }
}
