package org.unsaddle.spark.internal.cli;

import java.util.stream.Stream;
import org.unsaddle.cli.internal.Commands;

/** The entry point of the launcher's spark-fit, and of spark-submit. */
public final class SparkMain {
  private static final String LOG_CONFIGURATION = "log4j2.configurationFile";

  private SparkMain() {}

  /** Runs spark-fit, whose name may be left out of the arguments. */
  public static void main(String[] args) {
    if (System.getProperty(LOG_CONFIGURATION) == null) {
      System.setProperty(LOG_CONFIGURATION, "org/unsaddle/spark/internal/cli/log4j2.properties");
    }
    boolean named = args.length > 0 && args[0].equals(SparkFitCommand.NAME);
    String[] words =
        named
            ? args
            : Stream.concat(Stream.of(SparkFitCommand.NAME), Stream.of(args))
                .toArray(String[]::new);
    Commands.launch(words, SparkFitCommand.NAME, SparkFitCommand::new);
  }
}
