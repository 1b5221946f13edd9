package org.unsaddle.cli.internal.commands;

import java.util.ArrayList;
import java.util.List;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Stands for {@code spark-fit} in the jar that has no Spark. */
@Command(
    name = "spark-fit",
    customSynopsis = "unsaddle spark-fit MODEL DATA --master URL [OPTIONS]",
    header = "Fit a model on Apache Spark.",
    description = {"", SparkNotice.HOW},
    footer = {
      "",
      "Example:",
      "  ./unsaddle spark-fit classify testdata/classes.libsvm --master 'local[2]'"
    })
public final class SparkNotice extends Subcommand {
  static final String HOW =
      "This jar does not hold Spark. In a checkout, ./unsaddle spark-fit fetches and builds it; on a cluster, give the unsaddle-spark jar to spark-submit. See docs/spark.md.";

  @Unmatched private List<String> arguments = new ArrayList<>();

  @Override
  protected int run(Terminal terminal) {
    terminal.error(HOW);
    return Exit.REFUSED;
  }
}
