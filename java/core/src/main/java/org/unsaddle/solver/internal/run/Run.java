package org.unsaddle.solver.internal.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.certificate.internal.LocalModel;
import org.unsaddle.certificate.internal.Point;
import org.unsaddle.certificate.internal.Tolerances;
import org.unsaddle.curvature.internal.CurvatureFinder;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Search;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.Tuning;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.Status;

/** Everything that a {@link Driver} works with: the problem, its targets, and the record. */
public final class Run {
  private static final double FAR = 1e30;
  private static final double DEEP = 1e130;

  private final MeteredOracle oracle;
  private final Engine engine;
  private final VectorKernels vectors;
  private final Meter meter;
  private final Journal journal;
  private final ProximalTerm proximal;
  private Targets targets;
  private final Tuning tuning;
  private final Options options;
  private final RandomGenerator random;
  private final double farAway;
  private final @Nullable String finderName;
  private @Nullable CurvatureFinder finder;
  private final Set<String> methods = new LinkedHashSet<>();
  private @Nullable String method;
  private double passesAtMethod;
  private double farBelow = Double.NaN;

  /** A run from {@code start}; {@code finderName} is null for a first-order solver. */
  public Run(
      Oracle problem,
      @Nullable Proximal term,
      double[] start,
      Options options,
      Engine engine,
      Meter meter,
      @Nullable String finderName) {
    this.finderName = finderName;
    this.engine = engine;
    this.meter = meter;
    vectors = new VectorKernels(engine);
    this.options = options;
    proximal = new ProximalTerm(term, start.length, problem.traits().intercepts());
    oracle = new MeteredOracle(problem, proximal, meter, engine);
    journal = new Journal(start, meter, problem.terms(), options.listener().orElse(null));
    targets = new Targets(options, oracle, engine, proximal);
    tuning =
        new Tuning(
            options.parameters() == Parameters.PAPER, options.fixedParameters(), options.notes());
    random = new SplittableRandom(options.seed());
    farAway = FAR * Math.max(1, vectors.norm(start));
  }

  /** The problem. Hessian products always work here, and so do gradients of values alone. */
  public Oracle oracle() {
    return oracle;
  }

  /** The problem's own method under the run's L1 term, if there are both. */
  public @Nullable ProximalNewton proximalNewton() {
    return oracle.ownMethod();
  }

  /** The number of unknowns. */
  public int dimension() {
    return oracle.dimension();
  }

  /** The back end. */
  public Engine engine() {
    return engine;
  }

  /** The source of all of a driver's randomness. */
  public RandomGenerator random() {
    return random;
  }

  /** Steps, batch sizes and constants. */
  public Tuning tuning() {
    return tuning;
  }

  /** The options of the run. */
  public Options options() {
    return options;
  }

  /** The proximal term; without one, its methods change nothing. */
  public ProximalTerm proximal() {
    return proximal;
  }

  /** A batch to redraw in place. */
  public Batch newBatch() {
    return new Batch(oracle.terms(), engine);
  }

  /**
   * The gradient norm to reach. It may be 0, and a default moves as the run goes: ask each time.
   */
  public double eps() {
    return targets.eps();
  }

  /** The curvature tolerance of searches. A default moves as the run goes, and is 0 where H is. */
  public double epsH() {
    return targets.epsH();
  }

  /** The objective at the start. */
  public double startValue() {
    return targets.startValue();
  }

  /** The least fall that the default certificate counts in an objective of this size. */
  public double resolution(double value) {
    return Tolerances.resolution(oracle, value);
  }

  /** The second-order model at x, which the caller closes. It keeps copies of the arrays. */
  public LocalModel modelAt(double[] x, double value, double[] gradient) {
    Point point =
        new Point(oracle, proximal, engine, x.clone(), value, gradient.clone(), SlopeErrors.NONE);
    return new LocalModel(point, oracle.hessianAt(Batch.ALL, point.x()), x.length);
  }

  /** The evaluations so far, in passes over the terms; in samples, for a stream. */
  public double passes() {
    return journal.passes();
  }

  /**
   * Records an iterate, never a probe, with the <em>full</em> value and gradient of the smooth
   * part. Returns what to compare with {@link #eps()}: the norm of the gradient or of the gradient
   * mapping. A point that is not finite is ignored, and gives NaN.
   */
  public double accept(double[] x, double value, double[] gradient) {
    double total = value + proximal.value(x);
    double norm =
        proximal.isPresent() ? proximal.stationarity(x, gradient) : vectors.norm(gradient);
    if (!Double.isFinite(total) || !Double.isFinite(norm)) {
      return Double.NaN;
    }
    creditMethod();
    journal.accept(x, total, norm);
    requireBounded(x, total);
    targets.follow(x, total, gradient, norm, passes());
    return norm;
  }

  /**
   * Records an iterate that is known only by estimates, either of which may be NaN. It costs O(d):
   * call it about once an epoch. If the run ends here, the iterate is valued and may be returned.
   */
  public void advance(double[] x, double valueEstimate, double gradientNormEstimate) {
    if (Vectors.isFinite(x)) {
      double total = valueEstimate + proximal.value(x);
      creditMethod();
      journal.advance(x, total, gradientNormEstimate);
      requireBounded(x, total);
      targets.followEstimate(x, total, passes());
    }
  }

  /** Counts one search at x with the run's finder, at tolerance {@link #epsH()}. */
  public @Nullable Direction findNegativeCurvature(double[] x) {
    return findNegativeCurvature(oracle, x, epsH());
  }

  /** Counts one search at x with the run's finder, on a {@code view} of the oracle. */
  public @Nullable Direction findNegativeCurvature(Oracle view, double[] x, double tolerance) {
    return findNegativeCurvature(view, x, tolerance, null);
  }

  /** The same, within {@code limits} if there are any. */
  public @Nullable Direction findNegativeCurvature(
      Oracle view, double[] x, double tolerance, Search.@Nullable Limits limits) {
    meter.countSearch();
    // A miss costs only another try, because the certificate has the last word.
    double missRate = tuning.isPaper() ? options.failureProbability() : 0.01;
    return finder().find(new Search(view, x, tolerance, missRate, random, engine, tuning, limits));
  }

  private CurvatureFinder finder() {
    if (finder == null) {
      String name = Objects.requireNonNull(finderName, "a first-order solver has no finder");
      finder = Finders.named(name).factory().get();
    }
    return finder;
  }

  /** Names the method that does the work from here on. */
  public void enterMethod(String name) {
    method = name;
    passesAtMethod = passes();
  }

  /** Declares that later iterates, such as the certificate's, belong to no method. */
  public void leaveMethod() {
    method = null;
  }

  /** The methods that have reported an iterate of their own, in order of their first. */
  public List<String> methods() {
    return List.copyOf(methods);
  }

  private void creditMethod() {
    if (method != null && passes() > passesAtMethod) {
      methods.add(method);
      method = null;
    }
  }

  /** Counts one step along negative curvature. {@link Escape} does so itself. */
  public void countEscape() {
    meter.countEscape();
  }

  /** Ends the run as unbounded if x is absurdly far or low, and lower than the start. */
  private void requireBounded(double[] x, double value) {
    if (Double.isNaN(farBelow)) {
      farBelow = value;
    } else if (value < farBelow
        && (value < -DEEP - FAR * Math.abs(farBelow) || vectors.norm(x) > farAway)) {
      throw new Halt(Status.UNBOUNDED, "the objective falls without limit, or has no minimum");
    }
  }

  /** For the run's owner, and not for drivers. */
  public Meter meter() {
    return meter;
  }

  /** For the run's owner, and not for drivers. */
  public Journal journal() {
    return journal;
  }

  /** For the run's owner, and not for drivers. */
  public Targets targets() {
    return targets;
  }

  /** Forgets what the targets have learnt, before a descent from elsewhere. For the run's owner. */
  public void renewTargets() {
    targets = new Targets(options, oracle, engine, proximal);
  }
}
