package org.unsaddle.cli.internal.options;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.LocalProblem;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.io.TrainingData;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.store.internal.ModelFile;
import org.unsaddle.store.internal.Resumption;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** MODEL and DATA, with the options of the model and of the reader. */
public final class ProblemOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command = CommandSpec.create();

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      completionCandidates = Candidates.Models.class,
      description = "${COMPLETION-CANDIDATES}.")
  private String model = "";

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description =
          "LIBSVM, CSV, IDX, .npy, Matrix Market or ratings; plain, gzip or bzip2. - is standard input.")
  private Path data = Path.of("");

  @Option(
      names = "--labels",
      order = 200,
      paramLabel = "FILE",
      description = "One label for each row, as .npy and IDX data need.")
  private @Nullable Path labels;

  @Option(
      names = "--target",
      order = 201,
      paramLabel = "COLUMN",
      description = "A table's label column, by name or number. By default the last.")
  private @Nullable String target;

  @Option(
      names = "--standardize",
      order = 202,
      description = "Give each column mean 0 and variance 1.")
  private boolean standardize;

  @Option(
      names = "--text-columns",
      order = 203,
      paramLabel = "A,B",
      description = "Columns to one-hot encode even though they hold numbers or dates.")
  private @Nullable String textColumns;

  @Option(
      names = "--ignore-columns",
      order = 204,
      paramLabel = "A,B",
      description = "Columns to leave out.")
  private @Nullable String ignoredColumns;

  @Mixin private ModelOptions modelOptions = new ModelOptions();
  @Mixin private SyntaxOptions syntax = new SyntaxOptions();

  private int defaults = Resumption.DEFAULTS;

  /** For picocli. */
  public ProblemOptions() {}

  /** Takes an earlier version of the defaults, for a run that goes on from a checkpoint. */
  public void keepDefaults(int version) {
    defaults = version;
  }

  /** The model that was named. */
  public ModelKind kind() {
    return ModelTable.named(new Candidates.Models().choose(model));
  }

  /** The model's name. */
  public String modelName() {
    return kind().name();
  }

  /** DATA as it was typed. */
  public String data() {
    return command.positionalParameters().get(1).originalStringValues().get(0);
  }

  /** The options that define the objective. */
  public ModelOptions modelOptions() {
    return modelOptions;
  }

  /** Refuses whatever is wrong with the options, without reading the data. */
  public void check() {
    for (String flag : unusedFlags(kind().input())) {
      if (isGiven(flag)) {
        boolean unlabelled = flag.equals("--target") && kind().input() == Input.ROWS;
        throw new IllegalArgumentException(
            modelName()
                + " does not use "
                + flag
                + "."
                + (unlabelled ? " It has no label; --ignore-columns leaves a column out." : ""));
      }
    }
    modelOptions.apply(onPlaceholderData());
    modelOptions.l1();
    readOptions(Backend.AUTO, line -> {});
  }

  /** Whether an option is on the command line. */
  public boolean isGiven(String flag) {
    return command.commandLine().getParseResult().hasMatchedOption(flag);
  }

  /** How to read DATA. */
  public ReadOptions readOptions(Backend backend, Consumer<String> warnings) {
    ReadOptions options = syntaxOptions().withBackend(backend).withWarnings(warnings);
    if (labels != null) {
      options = options.withLabels(labels);
    }
    if (target != null) {
      options = options.withTarget(target);
    }
    if (textColumns != null) {
      options = options.withTextColumns(SyntaxOptions.split(textColumns));
    }
    if (ignoredColumns != null) {
      options = options.withIgnoredColumns(SyntaxOptions.split(ignoredColumns));
    }
    return options.withStandardize(standardize);
  }

  /** Reads DATA, and stores it for {@code backend}. */
  public Problem load(Backend backend, int threads, Terminal terminal) {
    ReadOptions options =
        readOptions(backend, terminal::warn)
            .withThreads(threads)
            .withProgress(terminal.progress().loading(data()));
    ModelKind kind = kind();
    if (kind.input() == Input.RATINGS) {
      Ratings ratings = DataFiles.readRatings(data, options);
      return new LocalProblem(
          ratings,
          () -> AbstractModel.withDefaults(modelOptions.apply(kind.on(ratings)), defaults),
          modelOptions.l1());
    }
    TrainingData training = DataFiles.readTraining(data, options);
    return new LocalProblem(
        training, () -> modelOptions.apply(kind.on(training.dataset())), modelOptions.l1());
  }

  /** A fitted model, with all that makes predict read files as DATA was read. */
  public ModelFile toSave(Predictor predictor, Problem problem) {
    return new ModelFile(predictor, problem.schema().orElse(null), syntax.pairColumns());
  }

  public List<String> arguments() {
    return command.root().commandLine().getParseResult().originalArgs();
  }

  /** The options that hold for a test file too. */
  ReadOptions syntaxOptions() {
    ReadSettings settings = IoAccess.get().settings(syntax.readOptions());
    settings.labelUse = kind().input() == Input.ROWS ? LabelUse.NONE : LabelUse.REQUIRED;
    settings.numericLabels = !List.of("classify", "mlp").contains(modelName());
    settings.defaults = defaults;
    return IoAccess.get().options(settings);
  }

  private static List<String> unusedFlags(Input input) {
    return switch (input) {
      case LABELLED_ROWS -> List.of("--rating-columns");
      case ROWS -> List.of("--rating-columns", "--labels", "--test-labels", "--target");
      case RATINGS ->
          List.of(
              "--labels",
              "--test-labels",
              "--standardize",
              "--text-columns",
              "--ignore-columns",
              "--date-order",
              "--index-base");
    };
  }

  /** The model checks each option as it is set, whatever its data. */
  private Model onPlaceholderData() {
    double[] two = {0, 1};
    return kind().input() == Input.RATINGS
        ? kind().on(Ratings.of(new long[2], new long[2], two))
        : kind().on(Dataset.of(Rows.of(two, 2, 1), Labels.of(two)));
  }
}
