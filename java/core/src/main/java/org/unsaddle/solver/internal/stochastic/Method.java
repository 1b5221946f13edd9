package org.unsaddle.solver.internal.stochastic;

import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * What every driver here is made of. A subclass gives the pseudocode in {@link #descend}, its
 * numbers in {@link #choose}, and its theorem's cost in {@link #work}.
 *
 * <p>Under adaptive parameters a stochastic method runs in the metric without knowing it: its
 * point, its {@link #oracle} and its snapshot's gradient are all in changed variables. The change
 * is renewed at each snapshot, so no vector may be kept across one.
 */
public abstract class Method {
  /** Work beyond this many nominal nanoseconds, about an hour, is called absurd. */
  private static final double ABSURD = 4e12;

  /** What a method's steps read, and in which variables they may be taken. */
  protected enum Steps {
    /** Full gradients, in the user's variables. Its L is that of the mean. */
    FULL,
    /** Samples, in the user's variables. */
    SAMPLED,
    /** Samples, in the metric if the options allow. */
    IN_METRIC
  }

  protected final Run run;

  /** The problem, in the variables that the method moves. */
  protected final Oracle oracle;

  protected final Hyperparameters parameters;
  protected final Constants constants;
  protected final BatchSize batchSize;
  protected final Snapshot snapshot;
  protected final StepRule stepRule;
  protected final EpochSafeguard safeguard;
  final Coordinates coordinates;

  /** A method on full gradients only, whose L is that of the mean. */
  protected Method(Run run, double[] start) {
    this(run, run.oracle(), start, BatchSize.FULL, Steps.FULL);
  }

  /** A stochastic method, whose theorem takes snapshots of {@code multiple}·V/ε² samples. */
  protected Method(Run run, double[] start, double multiple) {
    this(run, run.oracle(), start, multiple, Steps.IN_METRIC);
  }

  /** A method whose snapshots see the problem through {@code problem}. */
  protected Method(Run run, Oracle problem, double[] start, double multiple, Steps steps) {
    boolean termwise = steps != Steps.FULL;
    this.run = run;
    parameters = new Hyperparameters(run);
    coordinates = new Coordinates(run, parameters, steps == Steps.IN_METRIC);
    oracle = coordinates.oracle();
    constants = new Constants(run, problem, start, termwise);
    batchSize = new BatchSize(run, parameters, constants, multiple, coordinates.isPlain());
    // A gradient from values alone is two evaluations for each unknown.
    double perGradient =
        problem instanceof ValueDifferences || problem.kind() == Kind.VALUES_ONLY
            ? 2.0 * start.length
            : 1;
    double stretch = StallDetector.stretch(run, termwise, perGradient);
    snapshot = new Snapshot(run, problem, batchSize, coordinates.variables);
    stepRule = new StepRule(run, parameters, constants);
    safeguard = new EpochSafeguard(run, batchSize, snapshot, stepRule, coordinates, stretch);
  }

  /** The driver that builds a method at the start of its run, and keeps it until the end. */
  public static Supplier<Driver> driver(BiFunction<Run, double[], Method> constructor) {
    return () ->
        new Driver() {
          private @Nullable Method method;

          @Override
          public Ending descend(Run run, double[] x) {
            if (method == null) {
              method = constructor.apply(run, x);
              method.announce();
            }
            if (!method.isPlain()) {
              run.enterMethod(method.name() + " in the metric");
            }
            return method.descendFrom(x);
          }
        };
  }

  private Ending descendFrom(double[] x) {
    constants.moveTo(x);
    safeguard.begin(x);
    if (coordinates.isPlain()) {
      return descend(x);
    }
    double[] z = new double[x.length];
    coordinates.moveTo(x, z);
    try {
      Ending ending = descend(z);
      Vectors.copy(coordinates.toUser(z), x);
      return ending;
    } finally {
      oracle.close();
    }
  }

  /** Moves x in place, as {@link Driver#descend} does. */
  protected abstract Ending descend(double[] x);

  /** Sets the numbers of the next epoch. */
  protected abstract void choose();

  /** The theorem's bound on the evaluations of single terms, without its hidden factors. */
  protected abstract double work();

  /**
   * Opens an epoch at x, which a roll-back may move. Returns false once the descent has stalled.
   */
  protected final boolean snapshot(double[] x) {
    if (!safeguard.takeSnapshot(x)) {
      return false;
    }
    if (run.tuning().isPaper()) {
      constants.follow(snapshot.point());
    }
    boolean going = safeguard.isProgressing();
    if (going) {
      choose();
    }
    return going;
  }

  /** What a result calls this method. */
  protected String name() {
    return run.options().solver();
  }

  /** Whether the method moves the user's own variables. */
  protected final boolean isPlain() {
    return coordinates.isPlain();
  }

  /** L at the snapshot, in the method's variables. */
  protected final double localSmoothness() {
    if (!coordinates.isPlain()) {
      return stepRule.smoothness();
    }
    constants.moveTo(snapshot.point());
    return constants.smoothness();
  }

  /** LΔ/ε², the gradient steps that the theorems' bounds are multiples of. */
  protected final double descentSteps() {
    return constants.smoothness() * constants.gap() / Math.pow(parameters.eps(), 2);
  }

  private void announce() {
    if (!run.tuning().isPaper()) {
      return;
    }
    batchSize.get();
    choose();
    double work = work();
    String values =
        run.tuning().used().entrySet().stream()
            .map(used -> String.format(Locale.ROOT, "%s = %.4g", used.getKey(), used.getValue()))
            .collect(Collectors.joining(", "));
    run.tuning()
        .note(String.format(Locale.ROOT, "Paper parameters for eps %.3g: %s.", run.eps(), values));
    double perTerm = run.oracle().traits().passCost() / EvaluationCosts.termsPerPass(run.oracle());
    run.tuning()
        .note(
            String.format(Locale.ROOT, "The theorem allows about %.2g evaluations.", work)
                + (work * perTerm > ABSURD
                    ? " That is an absurd amount of work: raise eps, set a budget, or use adaptive parameters."
                    : ""));
  }
}
