package org.unsaddle.cli.internal.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.findings.Findings;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.ProblemOptions;
import org.unsaddle.cli.internal.tuning.Tuning;
import org.unsaddle.internal.Version;
import org.unsaddle.model.Score;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Minimum;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.store.internal.Identity;

/** All that is told about a run, and its form as JSON. */
public final class Report {
  public static final int FORMAT_VERSION = 1;

  private final ProblemOptions source;
  private final Problem problem;
  private final Options options;
  private final RunResult outcome;
  private final double loadSeconds;
  private final List<String> warnings;
  private final Findings findings;
  private @Nullable Score score;

  public Report(
      ProblemOptions source,
      Problem problem,
      Options options,
      RunResult outcome,
      double loadSeconds) {
    this.source = source;
    this.problem = problem;
    this.options = options;
    this.outcome = outcome;
    this.loadSeconds = loadSeconds;
    warnings = problem.warnings(outcome.result().x());
    findings = new Findings(problem);
  }

  /** The keys that every result has, for a run that was cancelled before it had a point. */
  public static JsonObject cancelled(String message, double loadSeconds) {
    JsonObject json = new JsonObject();
    json.addProperty("status", Status.CANCELLED.label());
    json.addProperty("message", message);
    for (String key :
        "objective gradientNorm eps epsH minCurvature predictedDecrease failureProbability solver backend"
            .split(" ")) {
      json.add(key, JsonNull.INSTANCE);
    }
    json.add("counts", counts(0, 0, 0, 0, 0));
    json.add("seconds", seconds(loadSeconds, 0, 0));
    return json;
  }

  ProblemOptions source() {
    return source;
  }

  public Problem problem() {
    return problem;
  }

  Options options() {
    return options;
  }

  public RunResult outcome() {
    return outcome;
  }

  double loadSeconds() {
    return loadSeconds;
  }

  public List<String> warnings() {
    return warnings;
  }

  public Findings findings() {
    return findings;
  }

  Optional<Score> score() {
    return Optional.ofNullable(score);
  }

  public void setScore(Score score) {
    this.score = score;
  }

  double passes() {
    Counts counts = outcome.result().counts();
    return (counts.gradients() + counts.hessianProducts() + counts.values())
        / (double) problem.rows();
  }

  public JsonObject toJson() {
    Result result = outcome.result();
    Counts counts = result.counts();
    JsonObject json = new JsonObject();
    json.addProperty("status", result.status().label());
    json.addProperty("message", result.message());
    json.addProperty("objective", result.value());
    json.addProperty("gradientNorm", result.gradientNorm());
    json.addProperty("eps", result.eps());
    json.addProperty("epsH", result.epsH());
    json.addProperty("minCurvature", result.minCurvature().orElse(Double.NaN));
    json.addProperty("predictedDecrease", result.predictedDecrease().orElse(Double.NaN));
    json.addProperty("failureProbability", result.failureProbability());
    json.addProperty("solver", result.solver());
    json.addProperty("method", result.method());
    json.addProperty("backend", result.backend().label());
    json.add(
        "counts",
        counts(
            counts.gradients(),
            counts.hessianProducts(),
            counts.values(),
            counts.curvatureSearches(),
            counts.escapes()));
    json.add("seconds", seconds(loadSeconds, outcome.solveSeconds(), result.certifySeconds()));
    json.addProperty("passes", passes());
    if (!result.minima().isEmpty()) {
      json.add("minima", minima(result));
    }
    score().ifPresent(value -> json.add("test", toJson(value)));
    findings.addTo(json);
    Tuning tuning = outcome.tuning();
    if (tuning != null) {
      json.add("tuning", tuning.toJson());
    }
    problem.describe(json);
    addProvenance(json);
    return json;
  }

  private void addProvenance(JsonObject json) {
    JsonArray remarks = new JsonArray();
    warnings.forEach(remarks::add);
    json.add("warnings", remarks);
    json.addProperty("model", source.modelName());
    JsonObject modelOptions = new JsonObject();
    problem.options().forEach(modelOptions::addProperty);
    json.add("modelOptions", modelOptions);
    json.addProperty("unknowns", problem.objective().dimension());
    json.add("data", data());
    json.add("options", runOptions());
    JsonObject parameters = new JsonObject();
    outcome.result().parameters().forEach(parameters::addProperty);
    json.add("parameters", parameters);
    json.addProperty("seed", options.seed());
    json.addProperty("threads", options.threads());
    json.addProperty("earlierRuns", outcome.earlierRuns());
    JsonArray arguments = new JsonArray();
    source.arguments().forEach(arguments::add);
    json.add("arguments", arguments);
    json.addProperty("version", Version.current());
    json.addProperty("formatVersion", FORMAT_VERSION);
  }

  private JsonObject data() {
    JsonObject json = new JsonObject();
    json.addProperty("file", source.data());
    json.addProperty("rows", problem.rows());
    problem.schema().ifPresent(schema -> json.addProperty("columns", schema.columns()));
    json.addProperty("fingerprint", Identity.spell(problem.fingerprint()));
    return json;
  }

  private JsonObject runOptions() {
    JsonObject json = new JsonObject();
    json.addProperty("init", outcome.origin());
    json.addProperty("curvature", options.curvature().orElse(null));
    json.addProperty("parameters", options.parameters().label());
    JsonObject fixed = new JsonObject();
    options.fixedParameters().forEach(fixed::addProperty);
    json.add("set", fixed);
    json.addProperty("restarts", options.restarts());
    json.addProperty("maxSeconds", options.maxSeconds());
    long budget = options.maxEvaluations();
    json.addProperty("maxEvaluations", budget == Long.MAX_VALUE ? null : budget);
    return json;
  }

  private static JsonObject toJson(Score score) {
    JsonObject json = new JsonObject();
    json.addProperty(score.metric(), score.value());
    json.addProperty("rows", score.size());
    return json;
  }

  private static JsonArray minima(Result result) {
    JsonArray minima = new JsonArray();
    for (Minimum minimum : result.minima()) {
      JsonObject json = new JsonObject();
      json.addProperty("objective", minimum.value());
      json.addProperty("count", minimum.count());
      minima.add(json);
    }
    return minima;
  }

  private static JsonObject counts(
      long gradients, long products, long values, long searches, long escapes) {
    JsonObject json = new JsonObject();
    json.addProperty("gradients", gradients);
    json.addProperty("hessianProducts", products);
    json.addProperty("values", values);
    json.addProperty("curvatureSearches", searches);
    json.addProperty("escapes", escapes);
    return json;
  }

  private static JsonObject seconds(double load, double solve, double certify) {
    JsonObject json = new JsonObject();
    json.addProperty("load", load);
    json.addProperty("solve", solve);
    json.addProperty("certify", certify);
    return json;
  }
}
