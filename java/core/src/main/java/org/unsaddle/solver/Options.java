package org.unsaddle.solver;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.linalg.Backend;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.solver.internal.Solvers;

/**
 * How to run. Immutable: each {@code with} method checks its argument and returns a changed copy.
 * The defaults need no tuning. Without tolerances, a point is certified if no cheap step lowers the
 * objective by more than it resolves, whatever the units.
 */
public final class Options {
  private static final Options DEFAULTS = new Options(new Values());

  // Never changed once published; the final field makes it safe to share among threads.
  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** Returns solver {@code auto}, no given tolerances, seed 0, and no budget. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Sets the solver by name; see {@code Unsaddle.solvers()}. */
  public Options withSolver(String name) {
    Solvers.named(name);
    return change(v -> v.solver = name);
  }

  /** Sets a second-order solver's curvature finder by name; by default each takes its paper's. */
  public Options withCurvature(String name) {
    Finders.named(name);
    return change(v -> v.curvature = name);
  }

  /** Sets where steps and batch sizes come from. */
  public Options withParameters(Parameters source) {
    return change(v -> v.parameters = Objects.requireNonNull(source, "source"));
  }

  /** Fixes one step, batch size or constant. A run refuses a name that its solver does not use. */
  public Options withParameter(String name, double value) {
    Require.positive("parameter " + name, value);
    Map<String, Double> fixed = new TreeMap<>(values.fixed);
    fixed.put(name, value);
    return change(v -> v.fixed = Collections.unmodifiableMap(fixed));
  }

  /**
   * Sets an absolute tolerance on the gradient's norm, in place of the test without units. With 0,
   * the run goes on until rounding stops all progress and returns the best point, as {@link
   * Status#STALLED} unless its gradient is exactly 0.
   */
  public Options withEps(double eps) {
    return change(v -> v.eps = OptionalDouble.of(Require.nonNegative("eps", eps)));
  }

  /**
   * Sets the curvature tolerance: a certified point has no Hessian eigenvalue below its negative.
   * It replaces the test without units, so no finite steps are tried where the Hessian is flat.
   */
  public Options withEpsH(double epsH) {
    return change(v -> v.epsH = OptionalDouble.of(Require.positive("epsH", epsH)));
  }

  /** Sets how often a randomised certificate may be false; 1e-6 by default. */
  public Options withFailureProbability(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "the failure probability must lie between 0 and 1, not " + probability);
    }
    return change(v -> v.failureProbability = probability);
  }

  /** Sets the seed. One seed gives the same bits on one back end and machine, on any threads. */
  public Options withSeed(long seed) {
    return change(v -> v.seed = seed);
  }

  /**
   * Looks for a lower minimum: kicks the current one and descends again, {@code count} times. The
   * lowest is certified and returned, and {@link Result#minima()} lists all that were met.
   */
  public Options withRestarts(int count) {
    return change(v -> v.restarts = (int) Require.atLeast("the number of restarts", count, 0));
  }

  /** Sets the back end; by default the fastest that loads. */
  public Options withBackend(Backend backend) {
    return change(v -> v.backend = Objects.requireNonNull(backend, "backend"));
  }

  /** Sets the number of threads for built-in models; 0, the default, uses every core. */
  public Options withThreads(int threads) {
    return change(v -> v.threads = (int) Require.atLeast("threads", threads, 0));
  }

  /** Sets a time budget. It is checked between evaluations. */
  public Options withMaxSeconds(double seconds) {
    return change(v -> v.maxSeconds = Require.nonNegative("the time budget", seconds));
  }

  /** Sets a budget on the sum of gradients, Hessian products and values, as in {@link Counts}. */
  public Options withMaxEvaluations(long evaluations) {
    return change(v -> v.maxEvaluations = Require.atLeast("the evaluation budget", evaluations, 1));
  }

  /**
   * Sets a listener. It runs on the solving thread after each iterate, and about ten times a second
   * while other work goes on.
   */
  public Options withListener(Consumer<Progress> listener) {
    return change(v -> v.listener = Objects.requireNonNull(listener, "listener"));
  }

  /**
   * Sets who hears the solver's remarks, such as the values and the work that a theorem implies.
   */
  public Options withNotes(Consumer<String> notes) {
    return change(v -> v.notes = Objects.requireNonNull(notes, "notes"));
  }

  /** Sets a flag, polled between evaluations, that ends the run. An interrupt does so too. */
  public Options withCancellation(BooleanSupplier cancelled) {
    return change(v -> v.cancellation = Objects.requireNonNull(cancelled, "cancelled"));
  }

  /** Returns the solver's name. */
  public String solver() {
    return values.solver;
  }

  /** Returns the curvature finder's name, if one was set. */
  public Optional<String> curvature() {
    return Optional.ofNullable(values.curvature);
  }

  /** Returns where steps and batch sizes come from. */
  public Parameters parameters() {
    return values.parameters;
  }

  /** Returns the parameters that were fixed by name. */
  public Map<String, Double> fixedParameters() {
    return values.fixed;
  }

  /** Returns the gradient tolerance, if one was set. */
  public OptionalDouble eps() {
    return values.eps;
  }

  /** Returns the curvature tolerance, if one was set. */
  public OptionalDouble epsH() {
    return values.epsH;
  }

  /** Returns how often a randomised certificate may be false. */
  public double failureProbability() {
    return values.failureProbability;
  }

  /** Returns the seed. */
  public long seed() {
    return values.seed;
  }

  /** Returns the number of restarts; 0 by default. */
  public int restarts() {
    return values.restarts;
  }

  /** Returns the back end asked for. */
  public Backend backend() {
    return values.backend;
  }

  /** Returns the number of threads, or 0 for every core. */
  public int threads() {
    return values.threads;
  }

  /** Returns the time budget; infinite by default. */
  public double maxSeconds() {
    return values.maxSeconds;
  }

  /** Returns the evaluation budget; {@link Long#MAX_VALUE} by default. */
  public long maxEvaluations() {
    return values.maxEvaluations;
  }

  /** Returns the listener, if one was set. */
  public Optional<Consumer<Progress>> listener() {
    return Optional.ofNullable(values.listener);
  }

  /** Returns who hears the solver's remarks; by default nobody. */
  public Consumer<String> notes() {
    return values.notes;
  }

  /** Returns the cancellation flag; by default never set. */
  public BooleanSupplier cancellation() {
    return values.cancellation;
  }

  private Options change(Consumer<Values> edit) {
    Values copy = values.clone();
    edit.accept(copy);
    return new Options(copy);
  }

  private static final class Values implements Cloneable {
    private String solver = "auto";
    private @Nullable String curvature;
    private Parameters parameters = Parameters.ADAPTIVE;
    private Map<String, Double> fixed = Map.of();
    private OptionalDouble eps = OptionalDouble.empty();
    private OptionalDouble epsH = OptionalDouble.empty();
    private double failureProbability = 1e-6;
    private long seed;
    private int restarts;
    private Backend backend = Backend.AUTO;
    private int threads;
    private double maxSeconds = Double.POSITIVE_INFINITY;
    private long maxEvaluations = Long.MAX_VALUE;
    private @Nullable Consumer<Progress> listener;
    private Consumer<String> notes = note -> {};
    private BooleanSupplier cancellation = () -> false;

    @Override
    protected Values clone() {
      try {
        return (Values) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
