package org.unsaddle.cli.internal.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.TestSet;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.InputException;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.internal.Input;
import picocli.CommandLine.Option;

/** The held-out file on which a model is scored. */
public final class TestOptions {
  @Option(
      names = "--test",
      order = 210,
      paramLabel = "FILE",
      description = "Report the accuracy or the RMSE on this file.")
  private @Nullable Path file;

  @Option(
      names = "--test-labels",
      order = 211,
      paramLabel = "FILE",
      description = "One label for each row of the test file.")
  private @Nullable Path labels;

  /** Finds a missing file before the training data is read. */
  public void check() {
    if (file == null && labels != null) {
      throw new IllegalArgumentException("--test-labels needs --test.");
    }
    requireReadable(file);
    requireReadable(labels);
  }

  /** Reads the file as the training data was read. */
  public Optional<TestSet> load(
      ProblemOptions source, Problem problem, int threads, Terminal terminal) {
    if (file == null) {
      return Optional.empty();
    }
    boolean rated = source.kind().input() == Input.RATINGS;
    // Ratings have no schema to say which columns training read.
    ReadOptions options =
        (rated ? source.readOptions(Backend.JAVA, terminal::warn) : source.syntaxOptions())
            .withBackend(Backend.JAVA)
            .withThreads(threads)
            .withWarnings(terminal::warn)
            .withProgress(terminal.progress().loading(file.toString()));
    if (rated) {
      Ratings ratings = DataFiles.readRatings(file, options);
      return Optional.of(new TestSet(file, Optional.empty(), model -> model.score(ratings)));
    }
    options = problem.schema().map(options::withSchema).orElse(options);
    Dataset dataset =
        DataFiles.readDataset(file, labels == null ? options : options.withLabels(labels));
    Optional<Labels> truth = Optional.of(dataset).filter(Dataset::hasLabels).map(Dataset::labels);
    return Optional.of(new TestSet(file, truth, model -> model.score(dataset)));
  }

  private static void requireReadable(@Nullable Path path) {
    if (path != null && !path.toString().equals("-") && !Files.isReadable(path)) {
      throw new InputException(
          path.toString(), 0, Files.exists(path) ? "permission denied" : "there is no such file");
    }
  }
}
