package org.unsaddle.solver.internal.stochastic;

import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * What every driver here is made of. A subclass gives the pseudocode in {@link #descend}, its
 * numbers in {@link #choose}, and its theorem's cost in {@link #work}.
 */
public abstract class Method {
  /** Work beyond this many nominal nanoseconds, about an hour, is called absurd. */
  private static final double ABSURD = 4e12;

  protected final Run run;
  protected final Hyperparameters parameters;
  protected final Constants constants;
  protected final BatchSize batchSize;
  protected final Snapshot snapshot;
  protected final StepRule stepRule;
  protected final EpochSafeguard safeguard;

  /** A method on full gradients only, whose L is that of the mean. */
  protected Method(Run run, double[] start) {
    this(run, run.oracle(), start, BatchSize.FULL, false);
  }

  /** A stochastic method, whose theorem takes snapshots of {@code multiple}·V/ε² samples. */
  protected Method(Run run, double[] start, double multiple) {
    this(run, run.oracle(), start, multiple, true);
  }

  /** A method that sees the problem through {@code oracle}. */
  protected Method(Run run, Oracle oracle, double[] start, double multiple, boolean termwise) {
    this.run = run;
    parameters = new Hyperparameters(run);
    constants = new Constants(run, oracle, start, termwise);
    batchSize = new BatchSize(run, parameters, constants, multiple);
    // A gradient from values alone is two evaluations for each unknown.
    double perGradient =
        oracle instanceof ValueDifferences || oracle.kind() == Kind.VALUES_ONLY
            ? 2.0 * start.length
            : 1;
    double stretch = StallDetector.stretch(run, termwise, perGradient);
    snapshot = new Snapshot(run, oracle, batchSize);
    stepRule = new StepRule(run, parameters, constants);
    safeguard = new EpochSafeguard(run, batchSize, snapshot, stepRule, stretch);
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
            method.constants.moveTo(x);
            method.safeguard.begin(x);
            return method.descend(x);
          }
        };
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
