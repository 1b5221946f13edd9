package org.unsaddle.cli.internal.commands;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.options.BackendOption;
import org.unsaddle.cli.internal.options.BudgetOptions;
import org.unsaddle.cli.internal.options.Candidates;
import org.unsaddle.cli.internal.options.OutputOptions;
import org.unsaddle.cli.internal.options.SyntaxOptions;
import org.unsaddle.cli.internal.output.Json;
import org.unsaddle.cli.internal.output.OutputFolder;
import org.unsaddle.cli.internal.output.Report;
import org.unsaddle.cli.internal.output.ResultFolder;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Interruption;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.data.Rows;
import org.unsaddle.internal.Version;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.solver.Options;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.Staging;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the smallest eigenpairs of a stored matrix. */
@Command(
    name = "eig",
    header = "Find the smallest eigenpairs of a symmetric matrix.",
    footer = {
      "",
      "Examples:",
      "  unsaddle eig testdata/shifted-laplacian.mtx",
      "  unsaddle eig testdata/shifted-laplacian.mtx --count 5",
      "",
      "Exit status: 0 converged, 1 not converged, 2 bad usage or input."
    })
public final class EigCommand extends Subcommand {
  private static final long LARGE_FILE = 1 << 19;
  private static final String VECTOR = "x.npy";
  private static final String VECTORS = "vectors.npy";

  @Parameters(
      index = "0",
      paramLabel = "MATRIX",
      description = "Matrix Market, .npy or a table of numbers. - is standard input.")
  private Path file = Path.of("");

  @Option(
      names = "--count",
      order = 301,
      paramLabel = "K",
      description = "How many eigenpairs, from the smallest up. By default 1.")
  private int count = 1;

  @Option(
      names = "--curvature",
      order = 302,
      paramLabel = "FINDER",
      completionCandidates = Candidates.Finders.class,
      description = "The method: ${COMPLETION-CANDIDATES}. By default the fastest for the matrix.")
  private @Nullable String curvature;

  @Mixin private BudgetOptions budget = new BudgetOptions();
  @Mixin private BackendOption backend = new BackendOption();
  @Mixin private SyntaxOptions syntax = new SyntaxOptions();
  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  protected int run(Terminal terminal) throws IOException {
    Options options = budget.options().withBackend(backend.backend()).withNotes(terminal::note);
    if (curvature != null) {
      options = options.withCurvature(new Candidates.Finders().choose(curvature));
    }
    // A small matrix never needs the native libraries, so reading must not wait for them.
    if (file.toFile().length() > LARGE_FILE) {
      Engine.preload(options.backend());
    }
    ReadOptions reading =
        syntax
            .readOptions()
            .withBackend(Backend.JAVA)
            .withThreads(options.threads())
            .withWarnings(terminal::warn);
    Path out = output.folder();
    List<String> files = List.of(ResultFolder.RESULT, VECTOR, VECTORS);
    Stopwatch loading = Stopwatch.start();
    try (Folder folder = out == null ? null : OutputFolder.claim(out, files, output.overwrite());
        Rows matrix =
            DataFiles.readMatrix(
                file, reading.withProgress(terminal.progress().loading(file.toString())));
        Interruption signals = Interruption.watch()) {
      double load = loading.seconds();
      terminal.progress().show("solving");
      Stopwatch solving = Stopwatch.start();
      List<Eigenpair> pairs =
          Unsaddle.smallestEigenpairs(
              matrix, count, options.withCancellation(signals::isRequested));
      Eigenpair pair = pairs.get(0);
      double solve = solving.seconds();
      if (pair.backend() == Backend.BLAS || !matrix.isSparse()) {
        backend.await(options.threads(), terminal);
      }
      String json = Json.text(toJson(pairs, options, load, solve));
      terminal.print(output.json() ? json : summary(pairs, matrix, load, solve));
      if (folder != null) {
        save(folder, pairs, json);
      }
      return pair.isConverged() ? Exit.DONE : Exit.NOT_CERTIFIED;
    }
  }

  private static void save(Folder folder, List<Eigenpair> pairs, String json) throws IOException {
    double[][] vectors = pairs.stream().map(Eigenpair::vector).toArray(double[][]::new);
    try (Staging staging = folder.stage()) {
      staging.add(VECTOR, out -> DataFiles.writeNpy(out, vectors[0]));
      staging.add(VECTORS, out -> DataFiles.writeNpy(out, vectors));
      staging.add(ResultFolder.RESULT, json);
      staging.commit();
    }
  }

  private static JsonObject toJson(
      List<Eigenpair> pairs, Options options, double load, double solve) {
    Eigenpair pair = pairs.get(0);
    JsonArray values = new JsonArray();
    JsonArray residuals = new JsonArray();
    for (Eigenpair each : pairs) {
      values.add(each.eigenvalue());
      residuals.add(each.residual());
    }
    JsonObject json = new JsonObject();
    json.addProperty("minEigenvalue", pair.eigenvalue());
    json.addProperty("residual", pair.residual());
    json.add("eigenvalues", values);
    json.add("residuals", residuals);
    json.addProperty("products", pair.products());
    JsonObject seconds = new JsonObject();
    seconds.addProperty("load", load);
    seconds.addProperty("solve", solve);
    json.add("seconds", seconds);
    json.addProperty("converged", pair.isConverged());
    json.addProperty("message", pair.message());
    json.addProperty("failureProbability", pair.failureProbability());
    json.addProperty("curvature", pair.method());
    json.addProperty("backend", pair.backend().label());
    json.addProperty("seed", options.seed());
    json.addProperty("version", Version.current());
    json.addProperty("formatVersion", Report.FORMAT_VERSION);
    return json;
  }

  private String summary(List<Eigenpair> pairs, Rows matrix, double load, double solve) {
    Eigenpair pair = pairs.get(0);
    String products = TextTable.count(pair.products(), "product", "products");
    TextTable table = new TextTable(pair.message());
    if (count == 1) {
      table.row("eigenvalue", "%.12g", pair.eigenvalue()).row("residual", "%.2e", pair.residual());
    } else {
      for (int j = 0; j < count; j++) {
        Eigenpair each = pairs.get(j);
        table.row(
            "eigenvalue " + (j + 1), "%-19.12g residual %.2e", each.eigenvalue(), each.residual());
      }
    }
    return table
        .row("matrix", "%s: %s", file, TextTable.count(matrix.rows(), "row", "rows"))
        .row("method", "%s on %s: %s", pair.method(), pair.backend().label(), products)
        .row("seconds", "%.2f load, %.2f solve", load, solve)
        .toString();
  }
}
