package org.unsaddle.cli.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.io.DataFiles;

/**
 * Runs the usual commands on small inputs. The launcher does so once after a build, and has the JVM
 * archive the classes that they load, which later runs then map instead of parsing.
 */
public final class Rehearsal {
  /** Enough rows and columns for a first stretch on a sample and a tiled factorisation. */
  private static final int ROWS = 12_000;

  private static final int COLUMNS = 260;

  private final Path samples;
  private final Path scratch;
  private int failures;

  private Rehearsal(Path samples, Path scratch) {
    this.samples = samples;
    this.scratch = scratch;
  }

  /** Takes the folder of samples, and a folder to write to. */
  public static void main(String[] args) throws IOException {
    System.exit(run(Path.of(args[0]), Path.of(args[1])));
  }

  /** Returns how many commands were refused or failed. */
  static int run(Path samples, Path scratch) throws IOException {
    Rehearsal rehearsal = new Rehearsal(samples, scratch);
    rehearsal.onSamples();
    rehearsal.onGeneratedRows();
    return rehearsal.failures;
  }

  private void onSamples() {
    Path images = samples.resolve("fashion-images-idx3-ubyte.gz");
    Path labels = samples.resolve("fashion-labels-idx1-ubyte.gz");
    fit("classify", samples.resolve("classes.libsvm"));
    command(List.of("fit", "classify", samples.resolve("classes.libsvm").toString()));
    fit("regress", samples.resolve("houses.csv"));
    fit(
        "complete",
        samples.resolve("ratings.csv"),
        "--rank=30",
        "--l2=0.003",
        "--init=random",
        "--eps=1e-4",
        "--eps-h=1e-3",
        "--json");
    fit("pca", images, "--rank=5", "--json");
    fit("pca", images, "--rank=2", "--init=" + samples.resolve("scipy-pca.npy"), "--json");
    fit(
        "mlp",
        images,
        "--labels=" + labels,
        "--hidden=16",
        "--max-seconds=0.2",
        "--test=" + images,
        "--test-labels=" + labels);
    String laplacian = samples.resolve("shifted-laplacian.mtx").toString();
    command(List.of("eig", laplacian, "--json"));
    command(List.of("eig", laplacian, "--count=4", "--json"));
  }

  private void onGeneratedRows() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[ROWS][COLUMNS];
    double[] labels = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      for (int j = 0; j < COLUMNS; j++) {
        rows[i][j] = random.nextDouble() - 0.5;
      }
      labels[i] = rows[i][0] > 0 ? 1 : 0;
    }
    Path data = scratch.resolve("rows.npy");
    Path classes = scratch.resolve("labels.npy");
    try (OutputStream out = Files.newOutputStream(data)) {
      DataFiles.writeNpy(out, rows);
    }
    DataFiles.writeNpy(classes, labels);
    fit(
        "classify",
        data,
        "--labels=" + classes,
        "--loss=sigmoid",
        "--positive=1",
        "--l2=1e-5",
        "--no-intercept",
        "--init=zero",
        "--eps=1e-6",
        "--eps-h=1e-5",
        "--json");
  }

  private void fit(String model, Path data, String... options) {
    List<String> words = new ArrayList<>(List.of("fit", model, data.toString()));
    words.addAll(List.of("--out=" + scratch.resolve("fit"), "--overwrite"));
    words.addAll(List.of(options));
    command(words);
  }

  private void command(List<String> words) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    int status = Commands.run(words.toArray(new String[0]), new Terminal(nowhere, nowhere, false));
    failures += status > Exit.NOT_CERTIFIED ? 1 : 0;
  }
}
