package org.unsaddle.spark.internal.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.commands.FitCommand;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.ProblemOptions;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.spark.internal.model.DistributedModel;
import org.unsaddle.spark.internal.read.FileRows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Fits a model on rows that Spark's executors read and keep. */
@Command(
    name = SparkFitCommand.NAME,
    header = "As fit, on Apache Spark: for classify, regress and pca.",
    description = {
      "",
      "DATA is a file, a folder or a pattern on any file system that Hadoop reads, and every executor must see it. Large data belongs in LIBSVM files."
    },
    footer = {
      "",
      "Example:",
      "  unsaddle spark-fit classify testdata/classes.libsvm --master 'local[2]'",
      "",
      "Exit status: 0 certified, 1 not certified, 2 bad usage or input."
    })
public final class SparkFitCommand extends FitCommand {
  /** The command's name. */
  public static final String NAME = "spark-fit";

  private static final int MOST_PARTITIONS = 1 << 20;
  private static final List<String> LOG_LEVELS = List.of("off", "error", "warn", "info", "debug");

  @Option(
      names = "--master",
      order = 1,
      paramLabel = "URL",
      description =
          "Such as local[*] or spark://HOST:7077. Under spark-submit, its own by default.")
  private @Nullable String master;

  @Option(
      names = "--partitions",
      order = 2,
      paramLabel = "N",
      description = "By default one for each core, or for each 128 MB if that is more.")
  private @Nullable Integer partitions;

  @Option(
      names = "--conf",
      order = 3,
      paramLabel = "KEY=VALUE",
      description = "A setting of Spark, such as spark.executor.memory=4g. It may be repeated.")
  private Map<String, String> sparkSettings = new LinkedHashMap<>();

  @Option(
      names = "--spark-log",
      order = 4,
      paramLabel = "LEVEL",
      description = "Spark's own log: off (the default), error, warn, info or debug.")
  private String logLevel = "off";

  private final Supplier<Connection> connector;

  /** A command that starts Spark, and stops it. */
  public SparkFitCommand() {
    connector = () -> Connection.open(master, sparkSettings, logLevel.toUpperCase(Locale.ROOT));
  }

  /** A command on a running context, which it leaves running. */
  public SparkFitCommand(JavaSparkContext spark) {
    connector = () -> Connection.borrow(spark);
  }

  @Override
  protected Problem load(Terminal terminal) {
    ProblemOptions options = problemOptions();
    check(options.modelName());
    ReadSettings settings = IoAccess.get().settings(options.readOptions(backend(), terminal::warn));
    terminal.progress().show("starting Spark");
    Connection connection = connector.get();
    Problem problem = null;
    try {
      terminal.progress().show("loading " + options.data());
      FileRows rows =
          connection.watched(
              terminal,
              () ->
                  FileRows.read(
                      connection.spark(),
                      options.data(),
                      settings,
                      partitions == null ? 0 : partitions));
      problem = new SparkProblem(connection, rows, options);
      return problem;
    } finally {
      if (problem == null) {
        connection.close();
      }
    }
  }

  private void check(String model) {
    if (!DistributedModel.NAMES.contains(model)) {
      throw new IllegalArgumentException(
          NAME
              + " fits "
              + String.join(", ", DistributedModel.NAMES)
              + "; for "
              + model
              + ", use fit.");
    }
    if (partitions != null && (partitions < 1 || partitions > MOST_PARTITIONS)) {
      throw new IllegalArgumentException(
          "--partitions must be from 1 to " + MOST_PARTITIONS + ", not " + partitions + ".");
    }
    if (!LOG_LEVELS.contains(logLevel.toLowerCase(Locale.ROOT))) {
      throw new IllegalArgumentException(
          "--spark-log takes " + String.join(", ", LOG_LEVELS) + ", not '" + logLevel + "'.");
    }
  }
}
