package org.unsaddle.cli.internal.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.unsaddle.SavedModel;
import org.unsaddle.cli.internal.options.SyntaxOptions;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Printable;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.io.InputException;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.internal.complete.RatingPredictor;
import org.unsaddle.model.internal.complete.RatingRange;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Applies a saved model to a file. */
@Command(
    name = "predict",
    header = "Print a saved model's prediction for each row of a file.",
    description = {
      "",
      "A prediction is a label as the training file spelt it, a value, a rating, or a row's PCA scores. DATA is read as the training file was; it need not have labels."
    },
    footer = {
      "",
      "Example:",
      "  unsaddle fit classify testdata/classes.libsvm --out out/classes",
      "  unsaddle predict out/classes testdata/classes-test.libsvm"
    })
public final class PredictCommand extends Subcommand {
  private static final int BLOCK = 1 << 16;

  @Parameters(index = "0", paramLabel = "DIR", description = "The folder that fit --out wrote.")
  private Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "DATA", description = "The file; - is standard input.")
  private Path data = Path.of("");

  @Option(
      names = "--probabilities",
      description =
          "classify, mlp: print a CSV of each row's probabilities, headed by the classes.")
  private boolean probabilities;

  @Option(
      names = "--clip",
      description = "complete: keep predictions within the range of the training ratings.")
  private boolean clip;

  @Mixin private SyntaxOptions syntax = new SyntaxOptions();

  @Override
  protected int run(Terminal terminal) throws IOException {
    ReadOptions options = syntax.readOptions().withWarnings(terminal::warn);
    SavedModel model = SavedModel.load(folder);
    RatingRange range = clip ? rangeOf(model) : null;
    Predictions predictions =
        model.predict(data, options.withProgress(terminal.progress().loading(data.toString())));
    if (probabilities) {
      if (!predictions.hasLabels()) {
        throw new IllegalArgumentException(
            "--probabilities needs a model of classes, but "
                + folder
                + " holds one of "
                + model.predictor().model()
                + ".");
      }
      terminal.print(
          predictions.classes().stream()
              .map(PredictCommand::cell)
              .collect(Collectors.joining(",", "", "\n")));
    }
    StringBuilder lines = new StringBuilder();
    for (int row = 0; row < predictions.size() && terminal.hasReader(); row++) {
      String text =
          probabilities
              ? numbers(predictions.probabilities(row))
              : range == null
                  ? Printable.line(predictions.text(row))
                  : Double.toString(range.clip(predictions.value(row)));
      lines.append(text).append('\n');
      if (lines.length() >= BLOCK || row == predictions.size() - 1) {
        terminal.print(lines.toString());
        lines.setLength(0);
      }
    }
    return Exit.DONE;
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(","));
  }

  /** A label as one cell on one line. */
  private static String cell(String label) {
    String shown = Printable.line(label);
    return shown.contains(",") || shown.contains("\"")
        ? '"' + shown.replace("\"", "\"\"") + '"'
        : shown;
  }

  private RatingRange rangeOf(SavedModel model) {
    if (!(model.predictor() instanceof RatingPredictor ratings)) {
      throw new IllegalArgumentException(
          "--clip is for complete, and this model is " + model.predictor().model() + ".");
    }
    return ratings
        .range()
        .orElseThrow(
            () ->
                new InputException(
                    folder.toString(),
                    0,
                    "the model was saved without the range of its ratings, which --clip needs; run its fit again with --resume"));
  }
}
