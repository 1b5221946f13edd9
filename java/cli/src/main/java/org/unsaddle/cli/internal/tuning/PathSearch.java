package org.unsaddle.cli.internal.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Model;
import org.unsaddle.model.Score;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Fits ever smaller weights, each from the fit before, and judges them on held-out rows. */
public final class PathSearch {
  /** The models that can be tuned. */
  public static final List<String> MODELS = List.of("classify", "regress", "complete");

  /** Up to this size every part is held out in turn. Beyond it one part is precise enough. */
  private static final int FEW_ROWS = 10_000;

  private static final long FEW_ENTRIES = 1_000_000;

  /**
   * The smallest weights are the slowest to fit, so on more than so many cells the path ends once
   * the loss has been {@link #WORSE} than the best for {@link #PATIENCE} steps.
   */
  private static final long FEW_CELLS = 100_000;

  private static final double WORSE = 1.05;
  private static final int PATIENCE = 2;
  private static final long MOST_PASSES_A_FIT = 2000;

  private final Problem problem;
  private final Penalty penalty;
  private final Options options;
  private final long began = System.nanoTime();
  private final List<Fold> folds = new ArrayList<>();
  private final List<double[]> points = new ArrayList<>();
  private long evaluations;
  private String metric = "";

  private PathSearch(Problem problem, Penalty penalty, Options options) {
    this.problem = problem;
    this.penalty = penalty;
    this.options = options;
  }

  /**
   * Chooses a weight, with at most half of each budget in {@code options}.
   *
   * @param configure sets the model's other options
   * @param progress is told what is being tried
   */
  public static Tuning run(
      Problem problem,
      Penalty penalty,
      UnaryOperator<Model> configure,
      Options options,
      Consumer<String> progress) {
    PathSearch search = new PathSearch(problem, penalty, options);
    List<Double> weights = Weights.of(problem, penalty);
    try {
      search.split(configure);
      return search.follow(weights, progress);
    } finally {
      search.folds.forEach(Fold::close);
    }
  }

  private void split(UnaryOperator<Model> configure) {
    int[] parts = Fold.deal(problem, options.seed());
    long entries =
        problem.dataset().map(data -> RowsAccess.matrix(data.rows()).entries()).orElse(0L);
    boolean small = problem.rows() <= FEW_ROWS && entries <= FEW_ENTRIES;
    for (int part = 0; part < (small ? Fold.PARTS : 1); part++) {
      folds.add(Fold.of(problem, parts, part, configure, options.backend()));
    }
  }

  private Tuning follow(List<Double> weights, Consumer<String> progress) {
    boolean cheap =
        problem
            .dataset()
            .filter(data -> problem.rows() * data.rows().columns() <= FEW_CELLS)
            .isPresent();
    List<Tuning.Step> steps = new ArrayList<>();
    int best = 0;
    int worse = 0;
    boolean complete = true;
    double[] start = new double[0];
    try (Engine engine = Engine.open(options.backend(), options.threads());
        Oracle unpenalised = ((OracleSource) problem.model().withL2(0)).open(engine)) {
      for (int k = 0; k < weights.size() && complete && (cheap || worse < PATIENCE); k++) {
        progress.accept(
            String.format(Locale.ROOT, "trying --%s %.0e", penalty.label(), weights.get(k)));
        Tuning.Step step = step(weights.get(k), unpenalised);
        complete = !isSpent();
        if (complete || k == 0) {
          steps.add(step);
          if (k == 0 || step.loss() < steps.get(best).loss()) {
            best = k;
            // The folds of ratings differ in their users and items, and so in their unknowns.
            start = problem.ratings().isPresent() ? start : points.get(0);
          }
          worse = step.loss() > WORSE * steps.get(best).loss() ? worse + 1 : 0;
        }
      }
    }
    int heldOut = folds.stream().mapToInt(fold -> fold.heldOut().length).sum();
    return new Tuning(
        penalty, steps, best, metric, folds.size(), heldOut, complete, evaluations, start);
  }

  private Tuning.Step step(double weight, Oracle unpenalised) {
    double loss = 0;
    double score = 0;
    double nonZeros = 0;
    long rows = 0;
    boolean certified = true;
    for (int f = 0; f < folds.size(); f++) {
      Fold fold = folds.get(f);
      Result result = fit(f, weight);
      double[] x = result.x();
      Score measured = fold.scorer().apply(fold.model().withL2(0).predictor(x));
      int[] held = fold.heldOut();
      metric = measured.metric();
      double mean = metric.equals("rmse") ? measured.value() * measured.value() : measured.value();
      score += held.length * mean;
      loss +=
          held.length
              * (problem.ratings().isPresent()
                  ? mean / 2
                  : unpenalised.value(new Batch(problem.rows()).set(held, 0, held.length), x));
      rows += held.length;
      nonZeros += Arrays.stream(x, 0, penalised(x)).filter(value -> value != 0).count();
      certified &= result.isCertified();
    }
    score = metric.equals("rmse") ? Math.sqrt(score / rows) : score / rows;
    return new Tuning.Step(weight, loss / rows, score, nonZeros / folds.size(), certified);
  }

  /** The number of unknowns that come before any intercepts. */
  private int penalised(double[] x) {
    int columns = problem.dataset().map(data -> data.rows().columns()).orElse(0);
    boolean intercepts = columns > 0 && Boolean.parseBoolean(problem.options().get("intercept"));
    return intercepts ? x.length / (columns + 1) * columns : x.length;
  }

  private Result fit(int f, double weight) {
    Model model = folds.get(f).model();
    Objective objective = penalty.objective(model, problem.l1(), weight);
    boolean first = points.size() == f;
    Result result = minimize(objective, first ? ownStart(model) : points.get(f));
    // Tukey's loss is flat far from the fit, where a heavy penalty may have left the point.
    if (!first && "tukey".equals(model.withL2(0).options().get("loss"))) {
      Result afresh = minimize(objective, ownStart(model));
      result = afresh.value() < result.value() ? afresh : result;
    }
    if (first) {
      points.add(result.x());
    } else {
      points.set(f, result.x());
    }
    return result;
  }

  private double[] ownStart(Model model) {
    return model.withL2(0).start(options.seed());
  }

  private Result minimize(Objective objective, double[] start) {
    Options left =
        Options.defaults()
            .withBackend(options.backend())
            .withThreads(options.threads())
            .withSeed(options.seed())
            .withCancellation(options.cancellation())
            .withMaxEvaluations(
                Math.max(1, Math.min(MOST_PASSES_A_FIT * problem.rows(), evaluationsLeft())));
    if (Double.isFinite(options.maxSeconds())) {
      left = left.withMaxSeconds(Math.max(0, secondsLeft()));
    }
    Result result = Unsaddle.minimize(objective, start, left);
    Counts counts = result.counts();
    evaluations += counts.gradients() + counts.hessianProducts() + counts.values();
    return result;
  }

  private boolean isSpent() {
    return secondsLeft() <= 0
        || evaluationsLeft() < problem.rows()
        || options.cancellation().getAsBoolean();
  }

  private double secondsLeft() {
    return options.maxSeconds() / 2 - (System.nanoTime() - began) * 1e-9;
  }

  private long evaluationsLeft() {
    return options.maxEvaluations() / 2 - evaluations;
  }
}
