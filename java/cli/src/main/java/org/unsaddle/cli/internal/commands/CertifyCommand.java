package org.unsaddle.cli.internal.commands;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.options.PointFile;
import org.unsaddle.cli.internal.output.OutputFolder;
import org.unsaddle.cli.internal.output.ResultFolder;
import org.unsaddle.cli.internal.output.RunResult;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.solver.Options;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.Resumption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Judges a point without moving it. */
@Command(
    name = "certify",
    header = "Judge whether a point, from any tool, is a local minimum.",
    description = {"", "At a saddle, --out also saves the escape direction, as escape.npy."},
    footer = {
      "",
      "Example:",
      "  unsaddle certify pca testdata/fashion-images-idx3-ubyte.gz --rank 2 \\",
      "      --at testdata/scipy-pca.npy",
      "",
      "Exit status: 0 certified, 1 not certified, 2 bad usage or input."
    })
public final class CertifyCommand extends ProblemCommand {
  @Option(
      names = "--at",
      order = 0,
      required = true,
      paramLabel = "FILE.npy",
      description = "The point: an array of any shape, with one entry for each unknown.")
  private Path at = Path.of("");

  private @Nullable PointFile point;

  @Override
  Options configure(Options options, boolean hasFolder) {
    point = PointFile.read(at);
    return options;
  }

  @Override
  void enter(Folder folder, boolean overwrite) {
    if (!overwrite) {
      OutputFolder.requireNone(folder, ResultFolder.FILES);
      OutputFolder.requireNone(folder, List.of(Resumption.FILE));
    }
  }

  @Override
  RunResult work(Problem problem, Options options, Stopwatch setUp, Terminal terminal) {
    double[] x = Objects.requireNonNull(point).pointOf(problem);
    Options left = setUp.charge(terminal.progress().watch(options, ""));
    double setUpSeconds = setUp.seconds();
    return RunResult.of(
        Unsaddle.certify(problem.objective(), x, left), at.toString(), setUpSeconds);
  }
}
