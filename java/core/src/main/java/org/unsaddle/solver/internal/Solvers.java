package org.unsaddle.solver.internal;

import static org.unsaddle.solver.internal.SolverSpec.Feature.ADAPTIVE_ONLY;
import static org.unsaddle.solver.internal.SolverSpec.Feature.ESCAPES_BY_CERTIFICATE;
import static org.unsaddle.solver.internal.SolverSpec.Feature.PROXIMAL;
import static org.unsaddle.solver.internal.SolverSpec.Feature.SMALL_BATCHES;
import static org.unsaddle.solver.internal.stochastic.Method.driver;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.solver.internal.auto.Auto;
import org.unsaddle.solver.internal.auto.Lbfgs;
import org.unsaddle.solver.internal.baseline.Adam;
import org.unsaddle.solver.internal.baseline.GradientDescent;
import org.unsaddle.solver.internal.baseline.NoisySgd;
import org.unsaddle.solver.internal.baseline.PerturbedGd;
import org.unsaddle.solver.internal.baseline.Scsg;
import org.unsaddle.solver.internal.baseline.Sgd;
import org.unsaddle.solver.internal.baseline.Svrg;
import org.unsaddle.solver.internal.gose.Gose;
import org.unsaddle.solver.internal.gose.GoseScsg;
import org.unsaddle.solver.internal.natasha.Natasha1;
import org.unsaddle.solver.internal.natasha.Natasha15;
import org.unsaddle.solver.internal.natasha.Natasha2;
import org.unsaddle.solver.internal.natasha.RepeatSvrg;
import org.unsaddle.solver.internal.neon.NeonScsg;
import org.unsaddle.solver.internal.neon.NeonSgd;
import org.unsaddle.solver.internal.spider.SpiderBoost;
import org.unsaddle.solver.internal.spider.SpiderSfo;
import org.unsaddle.solver.internal.spider.SpiderSfoPlus;
import org.unsaddle.solver.internal.spider.SpiderSzo;

/** The table of solvers. */
public final class Solvers {
  private static final Set<Kind> ANY = EnumSet.allOf(Kind.class);
  private static final Set<Kind> WITH_FULL_BATCH = EnumSet.complementOf(EnumSet.of(Kind.STREAM));
  private static final Set<Kind> FINITE = EnumSet.of(Kind.DETERMINISTIC, Kind.FINITE_SUM);
  private static final Set<Kind> ONLINE = EnumSet.complementOf(EnumSet.of(Kind.VALUES_ONLY));

  // Groups of parameters, each read by one shared part.
  private static final String CONSTANTS = "L gap patience";
  private static final String EPOCH = "step mini-batch epoch-length";
  private static final String SCSG = "step mini-batch metric";
  private static final String SAMPLED = "batch variance";
  private static final String ESCAPE = "rho escape-step";
  private static final String NEON = ESCAPE + " curvature-batch";
  private static final String NATASHA = EPOCH + " sigma sub-epochs retraction metric";
  private static final String PRUNING = "pruning-sigma pruning-batch pruning-steps";
  private static final String SPIDER = EPOCH + " " + SAMPLED + " mode n0 accuracy";
  private static final String ESCAPE_CRITERION = "wait drop";

  private static final List<SolverSpec> TABLE =
      List.of(
          SolverSpec.of("auto", Auto::new, ANY, PROXIMAL, ESCAPES_BY_CERTIFICATE, ADAPTIVE_ONLY)
              .searchingBy("lanczos")
              .tunedBy("memory"),
          SolverSpec.of("lbfgs", Lbfgs::new, WITH_FULL_BATCH, ADAPTIVE_ONLY).tunedBy("memory"),
          SolverSpec.of("gose", driver(Gose::new), WITH_FULL_BATCH)
              .searchingBy("lanczos")
              .tunedBy(parameters(ESCAPE, "alpha", "accuracy", "pair-step")),
          SolverSpec.of("gose-stochastic", driver(GoseScsg::stochastic), ONLINE, SMALL_BATCHES)
              .searchingBy("oja")
              .tunedBy(parameters(SCSG, SAMPLED, ESCAPE)),
          SolverSpec.of("gose-finite-sum", driver(GoseScsg::finiteSum), FINITE, SMALL_BATCHES)
              .searchingBy("lanczos")
              .tunedBy(parameters(SCSG, ESCAPE)),
          SolverSpec.of("natasha1", driver(Natasha1::base), FINITE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(NATASHA)),
          SolverSpec.of("natasha1-full", driver(Natasha1::full), FINITE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(NATASHA, "upper-smoothness", "lower-smoothness")),
          SolverSpec.of("repeat-svrg", driver(RepeatSvrg::new), FINITE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(EPOCH, "sigma", "inner-epochs", "metric")),
          SolverSpec.of("natasha1.5", driver(Natasha15::new), ONLINE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(NATASHA, SAMPLED, PRUNING)),
          SolverSpec.of("natasha2", driver(Natasha2::withOja), ONLINE, SMALL_BATCHES)
              .searchingBy("oja")
              .tunedBy(parameters(NATASHA, SAMPLED, PRUNING, ESCAPE, "radius")),
          SolverSpec.of("neon-sgd", driver(NeonSgd::new), ONLINE, SMALL_BATCHES)
              .searchingBy("neon")
              .tunedBy(parameters("step", SAMPLED, NEON, "metric")),
          SolverSpec.of("neon-scsg", driver(NeonScsg::new), ONLINE, SMALL_BATCHES)
              .searchingBy("neon")
              .tunedBy(parameters(SCSG, SAMPLED, NEON)),
          SolverSpec.of("neon-natasha", driver(Natasha2::withNeon), ONLINE, SMALL_BATCHES)
              .searchingBy("neon")
              .tunedBy(parameters(NATASHA, SAMPLED, PRUNING, NEON, "radius")),
          SolverSpec.of("spider-sfo", driver(SpiderSfo::new), ONLINE, SMALL_BATCHES)
              .tunedBy(parameters(SPIDER, "option", "metric")),
          SolverSpec.of("spider-sfo-plus", driver(SpiderSfoPlus::new), ONLINE, SMALL_BATCHES)
              .searchingBy("neon2")
              .tunedBy(parameters(SPIDER, ESCAPE, "block-length", "metric")),
          SolverSpec.of("spider-szo", driver(SpiderSzo::new), ANY, SMALL_BATCHES)
              .tunedBy(parameters(SPIDER, "smoothing", "terms-per-direction")),
          SolverSpec.of("spider-boost", driver(SpiderBoost::new), ONLINE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(EPOCH, SAMPLED, "mode", "metric")),
          SolverSpec.of("gd", driver(GradientDescent::new), WITH_FULL_BATCH, PROXIMAL)
              .tunedBy(parameters("step")),
          SolverSpec.of("sgd", driver(Sgd::new), ONLINE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(EPOCH, SAMPLED, "metric")),
          SolverSpec.of("svrg", driver(Svrg::new), FINITE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(EPOCH, "metric")),
          SolverSpec.of("scsg", driver(Scsg::new), ONLINE, SMALL_BATCHES, PROXIMAL)
              .tunedBy(parameters(SCSG, SAMPLED)),
          SolverSpec.of("adam", driver(Adam::new), ONLINE, SMALL_BATCHES)
              .tunedBy(parameters(EPOCH, SAMPLED, "beta1", "beta2", "epsilon")),
          SolverSpec.of("perturbed-gd", driver(PerturbedGd::new), WITH_FULL_BATCH)
              .tunedBy(parameters("step", ESCAPE_CRITERION, "rho", "radius", "threshold")),
          SolverSpec.of("noisy-sgd", driver(NoisySgd::new), ONLINE, SMALL_BATCHES)
              .tunedBy(parameters(EPOCH, SAMPLED, ESCAPE_CRITERION, "noise")));

  private Solvers() {}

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

  private static String[] parameters(String... groups) {
    return (CONSTANTS + " " + String.join(" ", groups)).split(" ");
  }
}
